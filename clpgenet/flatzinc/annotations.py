"""Reads the search annotations of the solve item. They are hints, so none is ever an error."""

from collections.abc import Iterator
from typing import Any

from clpgenet.flatzinc.flat_model import FlatModel
from clpgenet.flatzinc.items import Slot
from clpgenet.flatzinc.reader import Call
from clpgenet.model.arithmetic import as_expression
from clpgenet.model.expressions import Expression
from clpgenet.model.strategy import Choice, Selection, Stage, Strategy
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError

# Those that a strategy lacks are taken as the nearest that it has.
_SELECTIONS = {selection.name.lower(): selection for selection in Selection} | {
    "most_constrained": Selection.FIRST_FAIL,
    "max_regret": Selection.FIRST_FAIL,
    "occurrence": Selection.DOM_W_DEG,
    "impact": Selection.DOM_W_DEG,
}
_CHOICES = {f"indomain_{choice.name.lower()}": choice for choice in Choice} | {
    "indomain": Choice.MIN,
    "indomain_interval": Choice.SPLIT,
    "indomain_split_random": Choice.SPLIT,
    "outdomain_min": Choice.MAX,  # ruling out the least, again and again, leaves the greatest
    "outdomain_max": Choice.MIN,
    "outdomain_median": Choice.SPLIT,
    "outdomain_random": Choice.RANDOM,
}


def read_strategy(flat: FlatModel, deadline: Deadline, *, free: bool) -> Strategy | None:
    """Every slot must have its value. None if the annotations ask for nothing."""
    stages: list[Stage] = []
    start: list[tuple[Expression, int]] = []
    for note in _in_sequence(flat.solve.annotations):
        deadline.check()
        match note:
            case Call("int_search" | "bool_search", [array, str(selection), str(choice), *_]):
                terms = [term for term in _terms(flat, array) if _varies(term)]
                if terms and selection in _SELECTIONS and choice in _CHOICES:
                    stages.append(Stage(terms, _SELECTIONS[selection], _CHOICES[choice]))
            case Call("warm_start" | "warm_start_int" | "warm_start_bool", [array, given]):
                terms, values = _terms(flat, array), _terms(flat, given)
                if len(terms) == len(values) and not any(map(_varies, values)):
                    pairs = zip(terms, values, strict=True)
                    start += [(term, value.low) for term, value in pairs if _varies(term)]
    return Strategy(stages, start, free) if stages or start else None


def _in_sequence(notes: list[Any]) -> Iterator[Any]:
    for note in notes:
        match note:
            case Call("seq_search" | "warm_start_array", [list(inner)]):
                yield from _in_sequence(inner)
            case _:
                yield note


def _terms(flat: FlatModel, array: Any) -> list[Expression]:
    """Empty unless it is an array of integers or Booleans."""
    try:
        items = flat.resolve(array)
    except ClpError:
        return []
    if type(items) is not list or not all(isinstance(item, int | Slot) for item in items):
        return []
    return [as_expression(item.value if type(item) is Slot else item) for item in items]


def _varies(term: Expression) -> bool:
    return term.low < term.high
