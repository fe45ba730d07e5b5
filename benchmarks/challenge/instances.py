"""The lists of instances, each with any results that were recorded for it."""

import csv
from pathlib import Path
from typing import NamedTuple

from benchmarks.challenge.results import Result

LIST = Path(__file__).with_name("instances.tsv")
LARGEST = LIST.with_name("largest.tsv")


class Instance(NamedTuple):
    """`data` is empty if the model holds its own. `goal` is sat, min or max."""

    folder: str
    model: str
    data: str
    goal: str
    cells: dict[str, str]

    def recorded(self, column: str) -> Result:
        return Result.from_cell(self.cells[column])


def read_instances(path: Path) -> list[Instance]:
    rows = csv.DictReader(path.read_text().splitlines(), delimiter="\t")
    return [Instance(row["folder"], row["model"], row["data"], row["goal"], row) for row in rows]
