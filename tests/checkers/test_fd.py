import itertools
import random

import pytest

import clpgenet
from tests.support.harness import count, planted_graph, program

WIDE = "var x, y, z in 0..2000000000;"
TOO_LARGE = pytest.mark.too_large_to_audit


@pytest.mark.parametrize("solver", ["fd", "lcg", "auto"])
@pytest.mark.parametrize("name", ["queens", "queens_pairs"])
@pytest.mark.parametrize(
    ("n", "solutions"), [(3, 0), (8, 92), pytest.param(10, 724, marks=TOO_LARGE)]
)
def test_queens(name, n, solutions, solver):
    assert count(program(name), solver, n=n) == solutions


@pytest.mark.parametrize("solver", ["fd", "lcg", "auto"])
@pytest.mark.parametrize(
    ("goals", "solutions"),
    [
        ("x + y = 3000000001; x - y = 5; z = 0;", 1),
        ("x < y; y < z; z < x;", 0),
        ("x < y or x + 5 < y; y < z; z < x;", 0),
        ("x + y < z; z < x;", 0),
        ("x + y < z; z - 3 < x; x < 2;", 6),
        ("2 * x + 4 * y = 2 * z + 1;", 0),
        pytest.param("x * y = 1000003 * 999983; z = 0; x > 1; y > 1;", 2, marks=TOO_LARGE),
        ("x * x = 1999999999 ^ 2; y = x div 1000; z = x mod 1000;", 1),
        ("x mod 1000000000 = 7; y = 0; z in [5, 1999999999];", 4),
        ("abs(x - y) = 1999999999; z = max(x, y);", 4),
        ("table([x, y], [(5, 2000000000), (1000000, 7)]); z = [x, y][1 + (x < y)];", 2),
        ("alldifferent([x, y, z]); x + y + z = 3;", 6),
        ("not alldifferent([x, y, z]); x = 5; y = 1999999999;", 2),
    ],
)
def test_wide_domains_are_split(goals, solutions, solver):
    result = clpgenet.solve(WIDE + goals, solver=solver, all_solutions=True)
    assert (len(result.solutions), result.complete) == (solutions, True)
    assert result.stats["decisions"] < 100_000


@pytest.mark.parametrize("solver", ["fd", "lcg", "auto"])
@pytest.mark.parametrize(
    ("goals", "best"),
    [("x + 7 <= y; maximize x;", 1999999993), ("x - y >= 5; maximize 2 * y - x + z;", 3999999990)],
)
def test_a_wide_objective_is_reached_in_few_steps(goals, best, solver):
    result = clpgenet.solve(WIDE + goals, solver=solver)
    assert (result.status, result.objective) == ("optimal", best)
    assert len(result.solutions) < 1000
    assert result.stats["decisions"] < 1_000_000


@pytest.mark.parametrize("solver", ["fd", "lcg", "auto"])
def test_values_at_the_ends_of_64_bits(solver):
    top = 2**63 - 2
    text = f"var x in -{top}..{top}; var y in 0..1; abs(x) >= {top}; y = (x > 0); x div 2 != 0;"
    result = clpgenet.solve(text, solver=solver, all_solutions=True)
    assert sorted(tuple(s.values()) for s in result.solutions) == [(-top, 0), (top, 1)]


@pytest.mark.parametrize(
    "text",
    [
        "var p[1..30] in 1..29; alldifferent(p);",
        "var a, b, c in [1, 5]; var d in 1..9; alldifferent([a, b, c, d]);",
        "var s[1..6] in 1..6; forall i in 1..6: (s[i] < 4 <-> i < 4); circuit(s);",
        "var x[1..9] in 1..3; atleast(5, x, [1]); forall i in 1..5: x[i] != 1;",
        "var x[1..9] in 0..9; sum(x) > 81;",
        "var i in 1..3; var y in [2, 4]; y = [1, 3, 5][i];",
    ],
)
def test_propagation_alone_refutes(text):
    result = clpgenet.solve(text, solver="fd")
    assert (result.status, result.stats["decisions"]) == ("unsat", 0)


def test_a_machine_is_seen_to_be_overloaded():
    text = """var s[1..14] in 0..1250;
        forall i in 1..14, j in i+1..14: s[i] + 100 <= s[j] or s[j] + 100 <= s[i];"""
    result = clpgenet.solve(text)
    assert (result.status, result.stats["decisions"]) == ("unsat", 0)


@pytest.mark.parametrize("seed", range(25))
def test_edge_finding_loses_no_schedule(seed):
    source = random.Random(seed)
    lengths = [source.randint(1, 4) for _ in range(5)]
    windows = [sorted(source.sample(range(-3, 12), 2)) for _ in lengths]
    text = """param lengths; param windows; var s[1..5] in -3..11;
        forall i in 1..5: windows[i, 1] <= s[i] <= windows[i, 2];
        forall i in 1..5, j in i+1..5: s[i] + lengths[i] <= s[j] or s[i] >= s[j] + lengths[j];"""
    pairs = list(itertools.combinations(range(5), 2))
    expected = sum(
        all(s[i] + lengths[i] <= s[j] or s[j] + lengths[j] <= s[i] for i, j in pairs)
        for s in itertools.product(*(range(low, high + 1) for low, high in windows))
    )
    assert count(text, "auto", lengths=lengths, windows=windows) == expected


@pytest.mark.parametrize(("seed", "edges"), [(1, 480), (1, 520), (0, 560), (1, 560)])
@TOO_LARGE
def test_restarts_and_nogoods_lose_no_solution(seed, edges):
    """Two models of one colouring, searched differently, must have the same solutions."""
    graph = planted_graph(random.Random(seed), 100, 4, edges)
    first = "color[1] = 1; color[2] < 3;"
    result = clpgenet.solve(program("coloring") + first, graph, solver="fd", all_solutions=True)
    by_tables = program("coloring").replace(
        "color[u] != color[v]", "alldifferent([color[u], color[v], 0])"
    )
    other = clpgenet.solve(by_tables + first, graph, solver="fd", seed=1, all_solutions=True)
    assert result.stats["restarts"] > 0
    assert sorted(s["color"] for s in result.solutions) == sorted(
        s["color"] for s in other.solutions
    )


def test_beliefs_keep_the_search_complete():
    """A Latin square of even order with cyclic rows, here 8, has no transversal."""
    text = """var s[0..7] in 0..7; alldifferent(s); alldifferent((i + s[i]) mod 8 for i in 0..7);"""
    result = clpgenet.solve(text, solver="fd")
    assert result.status == "unsat"
    assert result.stats["restarts"] > 1


def test_counts_of_permutations():
    assert count("var s[1..7] in 1..7; circuit(s);") == 720
    start = [[1, 2, 3, 4, 5]] + [[row, 0, 0, 0, 0] for row in range(2, 6)]
    assert count(program("latin"), start=start) == 56


def test_a_clique_stated_in_pairs_is_found():
    text = "var p[1..20] in 1..19; forall i in 1..20, j in i+1..20: p[i] != p[j];"
    assert clpgenet.solve(text, solver="fd").status == "unsat"


@TOO_LARGE
def test_a_product_that_is_nearly_given_is_factored_by_its_bounds():
    text = "var x, y in 1001..2000000000; x * y - 1000003 * 999983 in 0..1;"
    result = clpgenet.solve(text, solver="lcg", all_solutions=True)
    assert (len(result.solutions), result.complete) == (26, True)
    assert result.stats["decisions"] < 1_000
