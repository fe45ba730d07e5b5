"""Tables for a notebook."""

from collections.abc import Sequence
from html import escape
from typing import Any

from clpgenet.report.tables import Table, spell

_MOST_ROWS = 200
_MOST_COLUMNS = 100


def tables_html(tables: Sequence[Table]) -> str:
    # The classes keep a notebook from reading two dollar signs as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(map(_table, tables))}</div>'


def _table(table: Table) -> str:
    caption = table.title
    if len(table.rows) > _MOST_ROWS or len(table.header) > _MOST_COLUMNS:
        caption += f" (part of {len(table.rows):,} by {len(table.header) - 1:,})"
    body = "".join(_row(row, "td") for row in table.rows[:_MOST_ROWS])
    head = f"<caption>{escape(caption)}</caption><thead>{_row(table.header, 'th')}</thead>"
    return f"<table>{head}<tbody>{body}</tbody></table>"


def _row(cells: Sequence[Any], tag: str) -> str:
    label, *others = (escape(spell(cell)) for cell in cells[:_MOST_COLUMNS])
    return f"<tr><th>{label}</th>{''.join(f'<{tag}>{cell}</{tag}>' for cell in others)}</tr>"
