"""FlatZinc's built-ins, and the predicates that cpsat_lib/ keeps native, in CP-SAT's terms."""

from typing import Any

from ortools.sat.python.cp_model import INT_MAX, INT_MIN, Domain, LinearExpr

from benchmarks.challenge.cpsat.builder import Builder, negated

# The values of `left - right` for which each comparison holds.
_COMPARISONS = {
    "eq": Domain(0, 0),
    "ne": Domain.from_intervals([[INT_MIN, -1], [1, INT_MAX]]),
    "le": Domain(INT_MIN, 0),
    "lt": Domain(INT_MIN, -1),
}


def post(builder: Builder, name: str, arguments: list[Any]) -> None:
    words = name.split("_")
    if not any(family(builder, words, arguments) for family in (_logic, _arithmetic, _global)):
        raise NotImplementedError(f"not supported: {name}")


def _logic(builder: Builder, words: list[str], a: list[Any]) -> bool:
    """A last argument, if there is one more, is the truth of the rest."""
    match words:
        case ["int" | "bool", "lin", relation, *_]:
            total = LinearExpr.weighted_sum(builder.variables(a[1]), a[0]) - a[2]
            builder.within(total, _COMPARISONS[relation], *a[3:])
        case ["int" | "bool", "eq" | "ne" | "le" | "lt" as relation, *_]:
            builder.within(a[0] - a[1], _COMPARISONS[relation], *a[2:])
        case ["set", "in", *_]:
            builder.within(*a)
        case ["bool", "not" | "xor"]:
            builder.within(a[0] + a[1], Domain(1, 1), *a[2:])
        case ["bool", "clause", *_]:
            builder.clause([*a[0], *map(negated, a[1])], *a[2:])
        case ["bool", "or"]:
            builder.clause(a[:2], *a[2:])
        case ["bool", "and"]:
            builder.clause([negated(b) for b in a[:2]], negated(a[2]))
        case ["array", "bool", "or"]:
            builder.clause(*a)
        case ["array", "bool", "and"]:
            builder.clause([negated(b) for b in a[0]], negated(a[1]))
        case ["array", "bool", "xor"]:
            builder.model.add_bool_xor(a[0])
        case _:
            return False
    return True


def _arithmetic(builder: Builder, words: list[str], a: list[Any]) -> bool:
    model, variable = builder.model, builder.variable
    match words:
        case ["bool2int"]:
            model.add(variable(a[0]) == a[1])
        case ["array", *_, "element"]:
            model.add_linear_constraint(variable(a[0]), 1, len(a[1]))
            model.add_element(variable(a[0]) - 1, a[1], variable(a[2]))
        case ["array", "int", "maximum"]:
            model.add_max_equality(a[0], a[1])
        case ["array", "int", "minimum"]:
            model.add_min_equality(a[0], a[1])
        case ["int", "max"]:
            model.add_max_equality(a[2], a[:2])
        case ["int", "min"]:
            model.add_min_equality(a[2], a[:2])
        case ["int", "abs"]:
            model.add_abs_equality(a[1], a[0])
        case ["int", "plus"]:
            model.add(variable(a[2]) == a[0] + a[1])
        case ["int", "times"]:
            model.add_multiplication_equality(a[2], a[:2])
        case ["int", "pow"] if isinstance(a[1], int) and a[1] > 0:
            model.add_multiplication_equality(a[2], [a[0]] * a[1])
        case ["int", "div"]:
            model.add_division_equality(a[2], a[0], builder.nonzero(a[1]))
        case ["int", "mod"]:
            model.add_modulo_equality(a[2], a[0], builder.nonzero(a[1]))
        case _:
            return False
    return True


def _global(builder: Builder, words: list[str], a: list[Any]) -> bool:
    model = builder.model
    match words:
        case ["fzn", "all", "different", "int"]:
            model.add_all_different(a[0])
        case ["fzn", "cumulative"]:
            model.add_cumulative(builder.intervals(a[0], a[1]), a[2], a[3])
        case ["fzn", "disjunctive", "strict"]:
            model.add_no_overlap(builder.intervals(*a))
        case ["fzn", "diffn"]:
            model.add_no_overlap_2d(builder.intervals(a[0], a[2]), builder.intervals(a[1], a[3]))
        case ["cpsat", "table"]:
            xs, cells = a
            rows = [cells[start : start + len(xs)] for start in range(0, len(cells), len(xs))]
            model.add_allowed_assignments(builder.variables(xs), rows)
        case ["cpsat", "circuit"]:
            builder.circuit(*a)
        case ["cpsat", "inverse"]:
            model.add_inverse(builder.from_zero(a[0], a[2]), builder.from_zero(a[1], a[3]))
        case ["cpsat", "regular"]:
            xs, width, moves, start, finals = a
            steps = [(k // width + 1, k % width + 1, to) for k, to in enumerate(moves) if to]
            ends = [state for state in range(1, len(moves) // width + 1) if finals.contains(state)]
            model.add_automaton(builder.variables(xs), start, ends, steps)
        case _:
            return False
    return True
