"""The race on jobs of real size checks and scores rightly, here on tiny ones."""

import json
import shutil
from random import Random

import pytest
from click.testing import CliRunner

import clpgenet
from benchmarks.field.__main__ import main
from benchmarks.field.families import COSTS, BrokenRuleError
from benchmarks.field.instances import (
    LIST,
    MODELS,
    Instance,
    read_instances,
    read_parameters,
    variants_of,
)
from benchmarks.field.peers.__main__ import solve
from benchmarks.field.scoring import Score, judged, summary
from benchmarks.field.solvers import Answer, Ours
from benchmarks.measure import SCRIPTS


def matrix(rows, columns, seed=0):
    random = Random(seed)
    return [[random.randint(1, 9) for _ in range(columns)] for _ in range(rows)]


SQUARE = {"points": [[0, 0], [3, 4], [3, 0], [0, 4]]}
VANS = SQUARE | {"vans": 2, "capacity": 4, "demand": [0, 2, 2, 2]}
CONTRACT = {"least_minutes": 2, "most_minutes": 5, "longest_run": 3, "most_weekends": 1}
CONTRACT |= {"shortest_run": 2, "shortest_rest": 2, "most": [3, 3]}
TINY = {
    "tour": SQUARE,
    "loads": VANS,
    "windows": VANS | {"opens": [0] * 4, "closes": [500, 50, 90, 90], "service": [0, 5, 5, 5]},
    "layout": {"flow": matrix(4, 4), "distance": matrix(4, 4, 1)},
    "flowshop": {"time": matrix(4, 3)},
    "jobshop": {"machine": [[1, 2], [2, 1], [1, 2]], "duration": matrix(3, 2)},
    "flexible": {"time": [[0, 3], *matrix(3, 2)], "precedes": [[1, 2]]},
    "project": {"duration": [2, 3, 4], "use": [[1, 2, 2]], "capacity": [3], "precedes": [[1, 2]]},
    "courses": {"days": 2, "per_day": 2, "seats": [5, 9], "course": [1, 1, 2]}
    | {"students": [7, 10], "least_days": [2, 1], "curricula": [[1, 2]], "teachers": [[1], [2]]}
    | {"unavailable": [[1, 0]]},
    "roster": {key: [value] for key, value in CONTRACT.items()}
    | {"days": 7, "minutes": [1, 1], "cannot_follow": [[2, 1]], "days_off": [[1, 3]]}
    | {"wants": [[1, 1, 2, 3]], "avoids": [[1, 5, 1, 2]]}
    | {"cover": [[day, 1, 1, 4, 1] for day in range(1, 8)]},
}


def saved(family, folder):
    (folder / family).mkdir()
    (folder / family / "tiny.json").write_text(json.dumps(TINY[family]))
    return folder / family / "tiny.json"


def ones(value):
    return list(map(ones, value)) if isinstance(value, list) else 1


@pytest.mark.parametrize("family", COSTS)
def test_the_model_the_check_and_the_peer_agree(family, tmp_path):
    parameters, cost = read_parameters(saved(family, tmp_path)), COSTS[family]
    result = clpgenet.solve((MODELS / f"{family}.clp").read_text(), parameters)
    assert (result.status, result.objective) == ("optimal", cost(parameters, result.solutions[-1]))
    with pytest.raises(BrokenRuleError):
        cost(parameters, {name: ones(value) for name, value in result.solutions[-1].items()})
    if "points" not in TINY[family]:
        assert cost(parameters, solve(family, parameters, 60)) == result.objective


@pytest.mark.parametrize(("family", "label"), [(x, y) for x in COSTS for y in variants_of(x)])
def test_a_variant_has_the_optimum_of_its_family(family, label, tmp_path):
    model, file = variants_of(family)[label], saved(family, tmp_path)
    if model.suffix == ".mzn" and not shutil.which("minizinc"):
        pytest.skip("needs MiniZinc")
    parameters = read_parameters(file)
    file.write_text(json.dumps(parameters))
    answer = Ours("lcg", SCRIPTS, 0, False, model).run(family, file, 60)
    best = clpgenet.solve((MODELS / f"{family}.clp").read_text(), parameters).objective
    assert answer.status == "optimal", answer.message
    assert answer.objective == COSTS[family](parameters, answer.solution) == best


@pytest.mark.parametrize(
    ("claims", "fault"),
    [
        ({}, ""),
        ({"status": "unsat", "solution": None}, "a solution is known"),
        ({"bound": 15}, "the bound 15 is above a known solution"),
        ({"objective": 17}, "the objective 17 is below the cost"),
        ({"solution": {"next": [2, 1, 4, 3]}}, "it breaks the rule: one circuit"),
    ],
)
def test_a_wrong_answer_is_noticed(claims, fault, tmp_path):
    answer = Answer("sat", 1, 1, {"next": [2, 3, 4, 1]}, 18, 14)._replace(**claims)
    parameters = read_parameters(saved("tour", tmp_path))
    assert judged(Instance("tour", "tiny", 14, {}), parameters, "auto", answer).fault == fault


def test_the_recorded_columns_give_their_known_gaps():
    scores = [Score(i, *recorded) for i in read_instances(LIST) for recorded in i.recorded.items()]
    means = [line.partition(";")[0] for line in summary(scores)]
    assert means == ["peer: mean gap 35.5%", "released: mean gap 37.0%"]


@pytest.mark.parametrize(("best", "code", "share"), [(14, 0, "100.0"), (7, 1, "200.0")])
def test_the_race(best, code, share, tmp_path):
    saved("tour", tmp_path)
    (tmp_path / "list").write_text(f"family\tname\tbest\tpeer\ntour\ttiny\t{best}\t-\n")
    done = CliRunner().invoke(main, ["--data", str(tmp_path), "--list", str(tmp_path / "list")])
    cells = done.output.splitlines()[2].strip("| ").split(" | ")
    assert (done.exit_code, cells[3], cells[5]) == (code, "14", share)
    assert float(cells[8]) > 0 <= float(cells[6])
    assert "peer: mean gap 100.0%; tour 100.0" in done.output
