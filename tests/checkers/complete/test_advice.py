"""Without `-f`, the first solution is the one that the search annotation leads to."""

import itertools
import re
import shutil
import subprocess
from random import Random

import pytest

from tests.support.commands import run

SELECTIONS = {
    "input_order": lambda values: 0,
    "first_fail": len,
    "anti_first_fail": lambda values: -len(values),
    "smallest": min,
    "largest": lambda values: -max(values),
}
# The values that the first branch keeps.
CHOICES = {
    "indomain_min": lambda xs: xs[:1],
    "indomain_max": lambda xs: xs[-1:],
    "indomain_median": lambda xs: [xs[(len(xs) - 1) // 2]],
    "indomain_middle": lambda xs: [min(xs, key=lambda x: abs(2 * x - xs[0] - xs[-1]))],
    "indomain_split": lambda xs: [x for x in xs if 2 * x <= xs[0] + xs[-1]],
    "indomain_reverse_split": lambda xs: [x for x in xs if 2 * x > xs[0] + xs[-1]],
}


def first_solution(text, *flags):
    done = run("fzn-clpgenet", "-", "--checker", "lcg", *flags, stdin=text)
    assert done.returncode == 0, done.stderr
    return values_in(done.stdout)


def values_in(output):
    return dict(re.findall(r"(\w+) = (\S+);", output))


def descend(domains, selection, choice):
    """For variables that must differ, with room enough that no branch fails."""
    while names := [name for name in domains if len(domains[name]) > 1]:
        name = min(names, key=lambda name: SELECTIONS[selection](domains[name]))
        domains[name] = CHOICES[choice](domains[name])
        for x, y in list(itertools.permutations(domains, 2)) * len(domains):
            domains[y] = [value for value in domains[y] if [value] != domains[x]]
    return {name: str(value) for name, (value,) in domains.items()}


def every_annotation(seed, choices):
    """A model with a group of variables for each, and its first solution."""
    random, variables, constraints, stages, expected = Random(seed), [], [], [], {}
    for group, (selection, choice) in enumerate(itertools.product(SELECTIONS, choices)):
        while True:
            domains = {
                f"x{group}_{i}": sorted(random.sample(range(1, 13), random.randint(5, 9)))
                for i in range(4)
            }
            try:
                expected |= descend(dict(domains), selection, choice)
                break
            except ValueError:  # a branch failed after all
                continue
        variables += [f"var {set(xs)}: {name} :: output_var;" for name, xs in domains.items()]
        pairs = itertools.combinations(domains, 2)
        constraints += [f"constraint int_ne({x}, {y});" for x, y in pairs]
        stages.append(f"int_search([{', '.join(domains)}], {selection}, {choice}, complete)")
    solve = f"solve :: seq_search([{', '.join(stages)}]) satisfy;"
    return "\n".join([*variables, *constraints, solve]), expected


@pytest.mark.parametrize("seed", range(2))
def test_each_selection_and_choice(seed):
    text, expected = every_annotation(seed, CHOICES)
    assert first_solution(text) == expected


@pytest.mark.skipif(not shutil.which("fzn-gecode"), reason="needs Gecode")
def test_gecode_agrees(tmp_path):
    text, _ = every_annotation(2, [choice for choice in CHOICES if choice != "indomain_middle"])
    (tmp_path / "model.fzn").write_text(text)
    peer = subprocess.run(["fzn-gecode", tmp_path / "model.fzn"], capture_output=True, text=True)
    assert first_solution(text) == values_in(peer.stdout) != {}


def test_the_order_outlasts_conflicts_and_restarts():
    """The first placement of 18 queens, in order of rows."""
    rows = range(18)
    lines = [f"var 1..18: q{i} :: output_var;" for i in rows]
    lines += [
        f"constraint int_lin_ne([1, -1], [q{i}, q{j}], {way * (j - i)});"
        for i, j in itertools.combinations(rows, 2)
        for way in (-1, 0, 1)
    ]
    queens = ", ".join(f"q{i}" for i in rows)
    lines.append(f"solve :: int_search([{queens}], input_order, indomain_min, complete) satisfy;")
    found = first_solution("\n".join(lines))
    expected = [1, 3, 5, 2, 8, 15, 12, 16, 13, 17, 6, 18, 7, 4, 11, 9, 14, 10]
    assert [int(found[f"q{i}"]) for i in rows] == expected


EITHER = """var bool: a :: output_var; var bool: b :: output_var; var 1..9: x :: output_var;
    constraint bool_not(a, b); constraint int_le_reif(x, 4, a); solve :: {} satisfy;"""
ON_BOOLEANS = "bool_search([{}], input_order, indomain_{}, complete)"
ON_X = "int_search([x], input_order, indomain_max, complete)"


@pytest.mark.parametrize(
    ("stages", "x"),
    [
        ([ON_BOOLEANS.format("a, b", "max"), ON_X], "4"),
        ([ON_BOOLEANS.format("b, a", "min"), ON_X], "4"),
        ([ON_BOOLEANS.format("a, b", "min"), ON_X], "9"),
        ([ON_X, ON_BOOLEANS.format("a, b", "max")], "9"),
    ],
)
def test_stages_are_taken_in_turn(stages, x):
    assert first_solution(EITHER.format(f"seq_search([{', '.join(stages)}])"))["x"] == x


def many(annotation):
    names = [f"x{i}" for i in range(6)]
    lines = [f"var 1..50: {name} :: output_var;" for name in names]
    lines += [f"constraint int_ne({x}, {y});" for x, y in itertools.pairwise(names)]
    return "\n".join([*lines, f"solve :: {annotation.format(', '.join(names))} satisfy;"])


def test_a_random_choice_follows_the_seed():
    text = many("int_search([{}], dom_w_deg, indomain_random, complete)")
    first, again, other = (first_solution(text, "-r", seed) for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("flags", [(), ("-f",)])
def test_a_warm_start_that_is_a_solution_comes_first(flags):
    start = [17, 3, 42, 43, 8, 29]
    found = first_solution(many(f"warm_start([{{}}], {start})"), *flags)
    assert [int(found[f"x{i}"]) for i in range(6)] == start
