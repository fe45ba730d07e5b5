"""What is computed and what is searched. Computing a variable loses no optimum, and adds no
solution."""

from itertools import product
from random import Random

import pytest

from clpgenet.model.arithmetic import as_expression, weighted_sum
from clpgenet.model.evaluation import Evaluation
from clpgenet.source.deadline import Deadline
from clpgenet.structure.channels import with_channels
from clpgenet.structure.choices import with_choices
from clpgenet.structure.earliest import with_earliest_values
from clpgenet.structure.reading import read
from tests.support.generator import Generator
from tests.support.harness import model_of


def reduced(model):
    sign, never = -1 if model.objective.maximize else 1, Deadline()
    cost = as_expression(weighted_sum([(sign, model.objective.expression)]))
    domains = [x.domain for x in model.variables]
    structure = read(model.variables, domains, model.goals, cost, never, model.outputs)
    return with_earliest_values(with_choices(with_channels(structure, never), never), never), cost


def assert_keeps_the_optimum(text):
    """Returns the names of the computed variables."""
    model = model_of(text)
    structure, cost = reduced(model)
    costs = []
    for values in product(*[x.domain for x in model.variables]):
        value_of = Evaluation(values).value
        if all(map(value_of, model.goals)):
            costs.append(value_of(cost))
            there = Evaluation(structure.values(values)).value
            assert all(map(there, structure.constraints)), text
            assert there(structure.cost) <= costs[-1], text
    found = []
    searched = [[0] if x in structure.computed else x.domain for x in structure.variables]
    for values in product(*searched):
        there = Evaluation(values).value
        if all(map(there, structure.constraints)):
            whole = structure.assignment(values)
            assert all(value in x.domain for x, value in zip(model.variables, whole, strict=True))
            assert all(map(Evaluation(whole).value, model.goals)), text
            assert Evaluation(whole).value(cost) == there(structure.cost), text
            found.append(there(structure.cost))
    assert min(found, default=None) == min(costs, default=None), text
    return {x.name.split("[")[0] for x in structure.computed}


@pytest.mark.parametrize(
    ("text", "computed"),
    [
        (
            "var x[1..2] in 0..3; var z in 0..9; x[1] != x[2]; z >= x[1] + 2; z >= 2 * x[2]; "
            "minimize z;",
            "z",
        ),
        ("var x in 0..3; var z in [0, 4, 5, 9]; 2 * z >= x * x + 1; minimize z - x * x;", "z"),
        ("var x in 0..3; var z in -9..9; z <= x * x; 3 * z <= 8 - x mod 2; maximize z;", "z"),
        (
            "var x in 1..3; var used[1..3] in 0..1; forall b in 1..3: x = b -> used[b] = 1; "
            "minimize sum(b * used[b] for b in 1..3) - x mod 2;",
            "used",
        ),
        (
            "var x[1..2] in 1..2; var a, b in 0..4; count(x, 1) + a - b = 1; minimize 5 * a + b;",
            "a b",
        ),
        (
            "var x[1..2] in 0..2; var e[1..2] in 0..9; x[1] != x[2]; x[1] * x[1] <= e[1]; "
            "e[1] + x[2] * x[2] <= e[2]; minimize e[2];",
            "e",
        ),
        (
            "var x[1..2, 1..3] in 0..1; forall i in 1..2: sum(x[i]) = 1; "
            "x[1, 1] + x[2, 1] != 2; maximize 3 * x[1, 1] + 2 * x[2, 1] + x[2, 3];",
            "x",
        ),
        (
            "var x[1..2, 1..3] in 0..1; forall i in 1..2: count(x[i], 1) <= 1; maximize sum(x);",
            "x",
        ),
        ("var x, y in 0..5; y = x + 2; maximize (x - 1) * y;", "y"),
        ("var x[1..3], y[1..3] in 0..3; inverse(x, y); minimize y[1] * x[2];", "y"),
        (
            "var bin[1..3] in 0..2; var load[1..2] in 0..5; binpacking(bin, [2, 3, 4], load); "
            "minimize load[1];",
            "load",
        ),
        ("var a, b in 0..6; a + 2 <= b or b + 3 <= a; minimize max(a, b);", ""),
        ("var x[1..3] in 0..1; x[1] + x[2] >= 1; x[2] + x[3] >= 1; minimize sum(x);", ""),
    ],
)
def test_what_is_computed(text, computed):
    assert assert_keeps_the_optimum(text) == set(computed.split())


def limited_program(source):
    names = ["a", "b", "c", "d"]
    domains = ["0..1", "0..1", "0..3", "-2..2", "[0, 2, 5]", "[-3, 1]"]

    def total():
        chosen = source.sample(names, source.randint(1, 3))
        return " + ".join(f"{source.choice([1, 1, 1, -1, 2, -3])} * {name}" for name in chosen)

    def comparison():
        return f"{total()} {source.choice(['<=', '>=', '>=', '=', '!='])} {source.randint(-1, 2)}"

    goals = [" or ".join(comparison() for _ in range(source.choice([1, 1, 2]))) for _ in "123"]
    cost = source.choice([total(), f"max({total()}, {total()})", f"{total()} + abs(a)"])
    declarations = [f"var {name} in {source.choice(domains)}" for name in names]
    return "; ".join([*declarations, *goals[: source.randint(1, 3)], f"minimize {cost};"])


def test_random_limits():
    computed = [assert_keeps_the_optimum(limited_program(Random(seed))) for seed in range(300)]
    assert sum(map(bool, computed)) > 60


def test_random_programs():
    for seed in range(40):
        text = Generator(Random(seed), variables=3).whole_program(True).text
        if model_of(text).objective:
            assert_keeps_the_optimum(text)


def test_flags_along_one_axis_make_a_grid_of_choices():
    text = """var x[1..2, 1..3, 1..4] in 0..1; minimize sum(x[1, .., 1]);
        forall n in 1..2, d in 1..4: sum(x[n, .., d]) <= 1;"""
    grid = reduced(model_of(text))[0].grids[-1]
    assert grid.sizes == (2, 4)
    assert [list(cell.domain) for cell in grid.cells] == [[0, 1, 2, 3]] * 8
