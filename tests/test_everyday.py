import pytest
from click.testing import CliRunner

from benchmarks import everyday
from tests.support.harness import error_of, model_of
from tests.support.searches import finish_within, search_of


def test_every_program_compiles_and_has_its_answer():
    for case in everyday.cases():
        if case["status"] == "refused":
            assert case["message"] in error_of(case["program"]).message
            continue
        has_objective = model_of(case["program"]).objective is not None
        assert has_objective == ("objective" in case) == (case["status"] == "optimal")


@pytest.mark.parametrize(
    ("status", "objective", "bound", "verdict"),
    [
        ("optimal", 5, 5, "ok"),
        ("optimal", 6, 6, "WRONG"),
        ("unsat", None, None, "WRONG"),
        ("sat", 7, 4, "unfinished"),
        ("sat", 4, 3, "WRONG"),
        ("unknown", None, 6, "WRONG"),
    ],
)
def test_answers_are_judged(status, objective, bound, verdict):
    case = {"status": "optimal", "objective": 5, "program": "minimize x;"}
    answer = {"status": status, "objective": objective, "bound": bound}
    assert everyday.judged(case, answer | {"complete": status in ("optimal", "unsat")}) == verdict


def test_the_command(monkeypatch):
    monkeypatch.setattr(everyday, "use_two_cores", lambda: None)
    done = CliRunner().invoke(everyday.main, ["-t", "0.3", "17 staff"])
    assert (done.exit_code, "| 17 staff for 18 places |" in done.output) == (0, True)


@pytest.mark.too_large_to_audit
@pytest.mark.parametrize(
    ("words", "most_work"),
    [("spreadsheet", 400), ("by squares", 600), ("fewest slots", 100), ("through a product", 1)],
)
def test_a_proof_takes_little_work(words, most_work):
    (case,) = [case for case in everyday.cases() if words in case["name"]]
    search = search_of(case["program"])
    best = finish_within(search, most_work * 10**6)
    scaled = None if best is None else best / 10 ** model_of(case["program"]).objective.places
    assert (search.outcome.status, scaled) == (case["status"], case.get("objective"))
