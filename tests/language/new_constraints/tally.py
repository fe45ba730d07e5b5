"""`tally`: a base, plus a weight for each of `xs` that is among the values."""

from clpgenet.model.arithmetic import count, weighted_sum
from clpgenet.model.constraints.signature import Argument, Kind, Signature


def tally(base, weight, xs, values):
    return weighted_sum([(1, base), (weight, count(xs, values))])


SIGNATURE = Signature(
    tally,
    [
        Argument("base", Kind.INTEGER),
        Argument("weight", Kind.CONSTANT),
        Argument("xs", Kind.INTEGERS),
        Argument("values", Kind.SET),
    ],
    gives_integer=True,
)
