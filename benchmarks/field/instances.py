"""The list of instances, and the parameters that an instance's data stands for."""

import csv
import json
import math
from pathlib import Path
from typing import Any, NamedTuple

LIST = Path(__file__).with_name("instances.tsv")
MODELS = Path(__file__).with_name("models").resolve()

# Numbers in both count from 1, as in the models.
Parameters = dict[str, Any]
Solution = dict[str, Any]


class Instance(NamedTuple):
    """`recorded` has the costs of earlier runs, and None where one found no solution."""

    family: str
    name: str
    best: int
    recorded: dict[str, int | None]

    def __str__(self) -> str:
        return f"{self.family}/{self.name}"

    def file_in(self, folder: Path) -> Path:
        return folder / self.family / f"{self.name}.json"


def variants_of(family: str) -> dict[str, Path]:
    """Other models for the same data and answers. Each is named FAMILY.LABEL, and found by that."""
    files = sorted((MODELS / "variants").glob(f"{family}.*.*"))
    return {file.stem.partition(".")[2]: file for file in files}


def read_instances(path: Path) -> list[Instance]:
    instances = []
    for row in csv.DictReader(path.read_text().splitlines(), delimiter="\t"):
        family, name, best = row.pop("family"), row.pop("name"), int(row.pop("best"))
        recorded = {who: None if cell == "-" else int(cell) for who, cell in row.items() if cell}
        instances.append(Instance(family, name, best, recorded))
    return instances


def read_parameters(path: Path) -> Parameters:
    """Turns coordinates into distances. With vans, the depot is stop 1, repeated for each."""
    data = json.loads(path.read_text())
    if "points" not in data:
        return data
    copies = data.get("vans", 1) - 1
    data |= {key: own[:1] * copies + own for key, own in data.items() if isinstance(own, list)}
    points = data.pop("points")
    # Solomon's distances are cut to tenths, and the others rounded.
    scale, offset = (10, 0) if "opens" in data else (1, 0.5)
    distance = [[int(scale * math.dist(a, b) + offset) for b in points] for a in points]
    return data | {"distance": distance}
