import pytest

import clpgenet
from clpgenet.api.problem import Problem
from clpgenet.model.evaluation import Evaluation
from clpgenet.model.strategy import Choice, Selection
from clpgenet.source.deadline import Deadline
from clpgenet.source.places import Source
from tests.support.commands import run
from tests.support.entry_points import install_entry_point

MODEL = """
    array [1..2] of int: guess = [3, 1];
    var 1..3: x :: output_var; var 1..3: y; var bool: b; var 7..7: fixed;
    var 2..6: total; var bool: less; var 0..9: folded;
    array [1..2] of var int: xs = [x, y];
    constraint int_plus(x, y, total) :: defines_var(total);
    constraint int_lt_reif(x, y, less) :: defines_var(less);
    constraint int_plus(1, 2, folded) :: defines_var(folded);
    solve :: {} satisfy;"""
PLAIN = "int_search(xs, input_order, indomain_min, complete)"


def strategy_of(annotations):
    problem = Problem(Source("test.fzn", MODEL.format(annotations)))
    return problem.compile(Deadline(), print).strategy


def stages_of(annotations):
    stages = strategy_of(annotations).stages
    return [([term.name for term in terms], *rest) for terms, *rest in stages]


def test_nested_and_repeated_annotations_form_one_sequence():
    assert stages_of(
        """seq_search([int_search([xs[2]], first_fail, indomain_split, complete),
                       seq_search([bool_search([b], input_order, indomain_max, complete)])])
           :: restart_luby(100) :: int_search(xs, smallest, indomain_median)"""
    ) == [
        (["y"], Selection.FIRST_FAIL, Choice.SPLIT),
        (["b"], Selection.INPUT_ORDER, Choice.MAX),
        (["x", "y"], Selection.SMALLEST, Choice.MEDIAN),
    ]


@pytest.mark.parametrize(
    ("selection", "choice", "expected"),
    [
        ("anti_first_fail", "indomain_middle", (Selection.ANTI_FIRST_FAIL, Choice.MIDDLE)),
        ("largest", "indomain_reverse_split", (Selection.LARGEST, Choice.REVERSE_SPLIT)),
        ("dom_w_deg", "indomain_random", (Selection.DOM_W_DEG, Choice.RANDOM)),
        ("most_constrained", "indomain", (Selection.FIRST_FAIL, Choice.MIN)),
        ("max_regret", "indomain_interval", (Selection.FIRST_FAIL, Choice.SPLIT)),
        ("occurrence", "outdomain_min", (Selection.DOM_W_DEG, Choice.MAX)),
        ("impact", "outdomain_max", (Selection.DOM_W_DEG, Choice.MIN)),
        ("input_order", "outdomain_median", (Selection.INPUT_ORDER, Choice.SPLIT)),
        ("input_order", "outdomain_random", (Selection.INPUT_ORDER, Choice.RANDOM)),
        ("input_order", "indomain_split_random", (Selection.INPUT_ORDER, Choice.SPLIT)),
    ],
)
def test_selections_and_choices(selection, choice, expected):
    assert stages_of(f"int_search([x], {selection}, {choice}, complete)") == [(["x"], *expected)]


def test_a_defined_variable_is_its_expression_and_constants_are_dropped():
    terms = "[4, total, fixed, true, less, folded]"
    (stage,) = strategy_of(f"int_search({terms}, input_order, indomain_min, complete)").stages
    for assignment, expected in (([1, 3, 0, 7], [4, 1]), ([3, 2, 0, 7], [5, 0])):
        assert [Evaluation(assignment).value(term) for term in stage.terms] == expected


def test_warm_starts():
    strategy = strategy_of(
        f"""warm_start_array([warm_start(xs, guess), {PLAIN}])
            :: seq_search([warm_start([false, b, folded], [false, true, 3])])"""
    )
    assert [(term.name, value) for term, value in strategy.start] == [("x", 3), ("y", 1), ("b", 1)]
    assert len(strategy.stages) == 1


@pytest.mark.parametrize(
    "annotation",
    [
        "mine",
        '"text"',
        "7",
        f"priority_search(xs, [{PLAIN}], smallest, complete)",
        "float_search([1.5], 0.1, input_order, indomain_split, complete)",
        "int_search",
        "int_search(xs)",
        "int_search(x, input_order, indomain_min, complete)",
        "int_search([], input_order, indomain_min, complete)",
        "int_search(guess, input_order, indomain_min, complete)",
        "int_search(absent, input_order, indomain_min, complete)",
        "int_search([xs[3]], input_order, indomain_min, complete)",
        "int_search([x, 1..2, [y]], input_order, indomain_min, complete)",
        "int_search(xs, mine, indomain_min, complete)",
        "int_search(xs, input_order, [mine(1)], complete)",
        "seq_search(xs)",
        "seq_search([3, [x]])",
        "warm_start(xs, [1])",
        "warm_start(xs, xs)",
        "warm_start(xs, [1.5, 2.5])",
        "warm_start_array()",
    ],
)
def test_what_cannot_be_read_is_passed_over(annotation):
    assert strategy_of(annotation) is None
    assert stages_of(f"seq_search([{annotation}, {PLAIN}])") == stages_of(PLAIN)


def test_a_checker_is_advised_of_a_free_search(tmp_path):
    advice = []

    class Listener(clpgenet.Checker):
        def advise(self, strategy):
            advice.append(strategy.free)

        def check(self, request):
            return clpgenet.Verdict.UNKNOWN

    clpgenet.register_checker("listener", Listener)
    (tmp_path / "model.fzn").write_text(MODEL.format(PLAIN))
    clpgenet.solve_file(tmp_path / "model.fzn", solver="listener")
    assert advice == [True]


@pytest.mark.parametrize(("flags", "free"), [((), False), (("-f",), True)])
def test_only_the_command_without_f_binds_the_search(flags, free, tmp_path):
    (tmp_path / "listener.py").write_text(
        "from clpgenet import Checker, Verdict\n"
        "class Listener(Checker):\n"
        "    def advise(self, strategy): print('% free:', strategy.free)\n"
        "    def check(self, request): return Verdict.UNKNOWN\n"
    )
    variables = install_entry_point(tmp_path, "listener = listener:Listener")
    arguments = ["-", "--checker", "listener", *flags]
    done = run("fzn-clpgenet", *arguments, stdin=MODEL.format(PLAIN), **variables)
    assert done.stdout.splitlines()[0] == f"% free: {free}"
