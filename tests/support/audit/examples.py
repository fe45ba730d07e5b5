"""For each propagator, by name, a small program whose search has it give reasons."""

from random import Random

from tests.support import families


def _small(family):
    return family(Random(0), 5).minimised()


EXAMPLES = {
    "AtMostOne": _small(families.tour),
    "Circuit": _small(families.tour),
    "DistinctBounds": _small(families.wide_with_holes),
    "EdgeFinding": _small(families.schedule),
    "Element": _small(families.elements),
    "Encoding": _small(families.colouring),
    "Linear": _small(families.counts),
    "Matching": _small(families.tour),
    "Maximum": _small(families.arithmetic),
    "Operation": _small(families.arithmetic),
    "Precedences": _small(families.schedule),
    "Separations": _small(families.colouring),
    "StronglyConnected": """var s[1..8] in 1..8; var b in 0..1; circuit(s);
        forall i in 1..4: b = 1 or s[i] <= 4; minimize b;""",
}
