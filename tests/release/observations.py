"""Questions to put to an installation, through nothing but its public API and its commands."""

import csv
import hashlib
import inspect
import json
import re
import tomllib
import warnings
from contextlib import chdir
from pathlib import Path

import clpgenet
from tests.support import commands

HERE = Path(__file__).parent
FROZEN = HERE / "frozen"
PROGRAMS = FROZEN / "programs"
RELEASES = {"0.1.0": HERE, "0.2.0": HERE / "0.2.0"}
SITE = Path(clpgenet.__file__).parents[1]
SOLVERS = ["auto", "genet", "lazy", "full", "guided", "fd", "cpsat"]
COMMANDS = [
    "clpgenet",
    "clpgenet repl",
    "clpgenet compare",
    "clpgenet register-minizinc",
    "fzn-clpgenet",
]
# Each is a program, and then any data files.
EXAMPLES = {
    "0.1.0": [
        *(f"programs/{path.name}" for path in sorted(PROGRAMS.glob("*.clp"))),
        "programs/hamiltonian_cycle.clp programs/data/dodecahedron.col",
        "saved.clp",
    ],
    "0.2.0": [
        "programs/duties.clp programs/staff.csv",
        "programs/tour.clp programs/towns.tsp",
        "programs/values.clp programs/values.dzn",
        "programs/shapes.clp programs/shapes.json",
        "programs/shapes.clp programs/shapes.xlsx",
        "programs/shapes.clp programs/demand.csv programs/km.tsv staff=programs/towns.csv"
        " programs/orders.csv",
        "saved.clp",
    ],
}
LANGUAGE = tomllib.loads((RELEASES["0.2.0"] / "frozen" / "language.toml").read_text("utf-8"))
UNDOCUMENTED = {"advise", "extend"}
# Each has the one solution 2, whatever word stands for `@`.
USES_OF_A_NAME = {
    "variable": "var zz, @ in 1..2; @ = zz; @ - 1 > 0; @ in 2..3;",
    "array": "var @[1..1], zz in 1..2; @[1] = zz; sum(@) = 2;",
    "parameter": "param @ = 2; var zz in 1..@; @ = zz;",
    "enum": "enum @ = {aa, bb}; var zz in 1..9; zz = len(@);",
    "member": "enum Zz = {aa, @}; var zz in 1..2; @ = zz;",
    "rule": "var zz in 1..2; @(zz); @(aa) :- aa > 1;",
    "rule of two arguments": "var zz in 1..2; @(aa, bb) :- aa > bb; @(zz, 1);",
    "rule of no arguments": "var zz in 1..2; @ :- zz > 1; @;",
    "argument": "var zz in 1..2; aa(@) :- @ > 1; aa(zz);",
    "index": "var zz in 1..2; (forall @ in 1..1: @ < zz) and exists @ in 2..3: @ = zz;",
}
WORDS = """
    and div else enum exists false for forall if in maximize minimize mod not or param quot rem then
    true var where abs alldifferent array atleast atmost circuit exactly holds illegal len max min
    sum table let show prefer cumulative disjunctive diffn binpacking regular inverse subcircuit
    lex_less lex_lesseq count nvalue floor ceil round yes no _ constraint solve satisfy output
    include import int bool set of function predicate search summary broken größe
""".split()


def frozen(release):
    return RELEASES[release] / "frozen"


def recorded(name, release="0.1.0"):
    return json.loads((RELEASES[release] / "recorded" / f"{name}.json").read_text(encoding="utf-8"))


def each_recorded(name):
    """The release, the question and the answer."""
    return [(release, *pair) for release in RELEASES for pair in recorded(name, release).items()]


def _is_ours(value):
    return getattr(value, "__module__", "").startswith("clpgenet")


def _spelt(default):
    plain = default is None or isinstance(default, int | str | tuple)
    return repr(default) if plain else "..."


def parameters_of(function):
    """Each is `name`, or `name=default`."""
    found = {"positional": [], "keyword": []}
    for p in inspect.signature(function).parameters.values():
        if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL):
            default = "" if p.default is p.empty else f"={_spelt(p.default)}"
            if p.kind is not p.POSITIONAL_ONLY:
                found["keyword"].append(p.name + default)
            if p.kind is not p.KEYWORD_ONLY:
                found["positional"].append(p.name + default)
    return found


def public_objects():
    """An instance of each public class, and of each that a public call hands out."""
    store, options = clpgenet.Store(), clpgenet.Options()
    return {
        "Checker": clpgenet.Checker(store, options),
        "ClpError": clpgenet.ClpError("message"),
        "Options": options,
        "Request": clpgenet.Request(True, None),
        "Result": clpgenet.Result("sat"),
        "Session": clpgenet.Session(),
        "Store": store,
        "Verdict": clpgenet.Verdict,
        "solutions()": clpgenet.solutions("var x in 1..2;"),
    }


def python_api():
    inherited = {*dir(tuple), *dir(str), *dir(Exception), *UNDOCUMENTED}
    members = {
        name: [m for m in dir(value) if not m.startswith("_") and m not in inherited]
        for name, value in public_objects().items()
    }
    callables = {name: getattr(clpgenet, name) for name in clpgenet.__all__ if name != "Verdict"}
    for name, value in public_objects().items():
        for member in members[name]:
            if inspect.ismethod(method := getattr(value, member)) and _is_ours(method):
                callables[f"{name}.{member}"] = method
    calls = {name: parameters_of(function) for name, function in callables.items()}
    return {"names": clpgenet.__all__, "members": members, "calls": calls}


def flags(command):
    text = commands.run(*command.split(), "--help").stdout.partition("Options:")[2]
    lines = re.findall(r"(?m)^  (-[\w-]+)(?:, (-[\w-]+))?", text)
    return [flag for line in lines for flag in line if flag]


def repl_commands():
    return re.findall(r"(?m)^ +(:\w+)", commands.clpgenet(stdin=":help").stdout)


def repl_settings():
    return commands.clpgenet(stdin=":set").stdout.splitlines()


def stats_keys(solver):
    return list(clpgenet.solve_file(PROGRAMS / "australia.clp", solver=solver).stats)


def answer_keys():
    conflict = commands.answer("-", "--explain", stdin="var x in 1..2; x > 1; x < 2;")
    limited = commands.answer(PROGRAMS / "sudoku.clp", "-s", "genet", "--max-cycles", 1)
    best = commands.answer("-", "-s", "fd", stdin="var x in 1..2; maximize x;")
    return {
        "optimal": list(best),
        "unsat": list(conflict),
        "conflict": list(conflict["conflict"][0]),
        "unknown": list(limited),
        "stats": list(limited["stats"]),
    }


def comparison_keys(folder):
    path = Path(folder) / "runs.csv"
    answer = commands.answer(
        "compare", PROGRAMS / "chain.clp", "-s", "lazy", "--runs", 1, "--csv", path
    )
    return {
        "answer": list(answer),
        "run": list(answer["runs"][0]),
        "stats": list(answer["runs"][0]["stats"]),
        "summary": list(answer["summary"][0]),
        "csv": next(csv.reader(path.read_text(encoding="utf-8-sig").splitlines())),
    }


def _digest(solutions):
    """The same in whatever order they were found."""
    return hashlib.sha256("\n".join(sorted(solutions)).encode()).hexdigest()[:16]


def example_answer(example, release):
    program, *data = example.split()
    with chdir(frozen(release)):
        return _promised(clpgenet.solve_file(program, data=data, all_solutions=True, workers=1))


def language_answer(name):
    with warnings.catch_warnings(action="ignore"):
        return _promised(clpgenet.solve(LANGUAGE[name], all_solutions=True, workers=1))


def _promised(result):
    """Neither the order of the solutions, nor which of the best ones is found."""
    whole = result.as_json()
    answer = {key: whole[key] for key in ("status", "complete", "objective")}
    if result.objective is not None:
        return answer
    texts = [json.dumps(solution, sort_keys=True) for solution in whole["solutions"]]
    return answer | {"solutions": len(texts), "digest": _digest(texts)}


def flatzinc_answer(name, release):
    path = frozen(release) / "flatzinc" / name
    done = commands.run("fzn-clpgenet", "-a", path)
    *solutions, ending = done.stdout.split("----------\n")
    answer = {"code": done.returncode, "ending": ending}
    if "satisfy;" in path.read_text():
        return answer | {"solutions": len(solutions), "digest": _digest(solutions)}
    return answer | {"objective": clpgenet.solve_file(path).objective}


def network_counts(program, solver):
    """The status, cycles, moves and removals for each of three seeds."""
    results = (
        clpgenet.solve_file(PROGRAMS / program, solver=solver, seed=seed, max_cycles=3000)
        for seed in (0, 1, 7)
    )
    return [
        "{} {cycles} {moves} {removed}".format(result.status, **result.stats) for result in results
    ]


def refused_words(use, words):
    def works(word):
        try:
            text = USES_OF_A_NAME[use].replace("@", word)
            result = clpgenet.solve(text, solver="fd", all_solutions=True)
        except clpgenet.ClpError:
            return False
        return [solution["zz"] for solution in result.solutions] == [2]

    return [word for word in words if not works(word)]
