"""For each propagator, by name, a small program whose search has it give reasons."""

from random import Random

from tests.support import families


def _small(family):
    return family(Random(0), 5).minimised()


_PROJECT = """param d = [3, 4, 2, 5, 3, 4, 2]; var s[1..7] in 0..20; var end in 0..25;
    cumulative(s, d, [2, 3, 2, 1, 3, 2, 1], 7); forall i in 1..7: s[i] + d[i] <= end;
    minimize end;"""

EXAMPLES = {
    "AtMostOne": _small(families.tour),
    "Circuit": _small(families.tour),
    "DistinctBounds": _small(families.wide_with_holes),
    "EdgeFinding": _small(families.schedule),
    "Element": _small(families.elements),
    "Encoding": _small(families.colouring),
    "Energy": """var s[1..9] in -9..30; var b in 0..1; minimize b;
        cumulative(s, [3 for i in 1..9], [2 for i in 1..9], 6);
        forall i in 1..9: b = 1 or s[i] in 0..5;""",
    "Linear": _small(families.counts),
    "Matching": """var x[1..6] in 1..7; var b in 0..1; alldifferent(x); minimize b;
        forall i in 1..4: b = 1 or x[i] in [1, 3, 5];""",
    "Maximum": _small(families.arithmetic),
    "Operation": _small(families.arithmetic),
    "Precedences": _small(families.schedule),
    "Separations": _small(families.colouring),
    "StronglyConnected": """var s[1..8] in 1..8; var b in 0..1; circuit(s);
        forall i in 1..4: b = 1 or s[i] <= 4; minimize b;""",
    "Table": """param d = [[(i * 37 + j * j * 11) mod 97 for j in 1..33] for i in 1..33];
        var x[1..3] in 1..33; x[1] < x[2]; x[2] < x[3]; d[x[1], x[2]] + d[x[2], x[3]] = 50;""",
    "TimeTable": _PROJECT,
}
