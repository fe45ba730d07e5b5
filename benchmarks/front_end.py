"""The CPU time and peak memory of reading, compiling and loading, in two installations."""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import permutations
from pathlib import Path
from statistics import geometric_mean, median

from benchmarks.measure import run_process
from benchmarks.scaling import binary_constraints, flatzinc

HEADINGS = (
    "input",
    "loaded into",
    "this: compile + load (s)",
    "other (s)",
    "times as fast",
    "this (MB)",
    "other (MB)",
)
_PROBE = Path(__file__).with_name("loading_probe.py")
_ENGINES = ("network", "complete")
_LARGE = 2_000_000  # bytes

Case = tuple[Path, str]  # a file, and the engine that it is loaded into


def flat_schedule(tasks: int) -> str:
    """One resource, as MiniZinc decomposes it: the load when each task starts is within a limit."""
    names = (f"X_INTRODUCED_{number}_" for number in range(4 * tasks * tasks))
    starts = [next(names) for _ in range(tasks)]
    declared = ["array [1..2] of int: K = [1,-1];", *(f"var 0..50000: {x};" for x in starts)]
    posted, loads = [], [list[str]() for _ in starts]
    for i, j in permutations(range(tasks), 2):
        begun, going, both, counted = (next(names) for _ in range(4))
        notes = "::var_is_introduced :: is_defined_var;"
        declared += [f"var bool: {x} {notes}" for x in (begun, going, both)]
        declared.append(f"var 0..1: {counted} {notes}")
        calls = {
            begun: f"int_lin_le_reif(K,[{starts[j]},{starts[i]}],0,{begun})",
            going: f"int_lin_le_reif(K,[{starts[i]},{starts[j]}],{j % 90 + 9},{going})",
            both: f"array_bool_and([{begun},{going}],{both})",
            counted: f"bool2int({both},{counted})",
        }
        posted += [f"constraint {call}:: defines_var({x});" for x, call in calls.items()]
        loads[i].append(counted)
    uses = [task % 7 + 1 for task in range(tasks - 1)]
    posted += [f"constraint int_lin_le({uses},[{','.join(load)}],20);" for load in loads]
    return "\n".join([*declared, *posted, "solve satisfy;"])


def generated(folder: Path) -> Iterator[Case]:
    texts = {
        "100000-constraints.clp": binary_constraints(100_000),
        "clauses.fzn": flatzinc(6_000_000),
        "schedule.fzn": flat_schedule(90),
    }
    for name, text in texts.items():
        (folder / name).write_text(text)
        yield from ((folder / name, engine) for engine in _ENGINES)


def large_files(folder: Path) -> list[Case]:
    files = sorted(folder.glob("*.fzn"))
    return [(path, "complete") for path in files if path.stat().st_size >= _LARGE]


def _probe(python: Sequence[str], case: Case) -> dict[str, float]:
    done = run_process([*python, "-P", _PROBE, *case])
    if done.code:
        raise RuntimeError(f"{case[0]} was not loaded: {done.errors}")
    return json.loads(done.output)


def rows(
    pythons: Sequence[Sequence[str]], cases: Iterable[Case], repeats: int
) -> Iterator[list[str]]:
    """The two sides take turns, and each figure is a median."""
    ratios = []
    for case in cases:
        rounds = [[_probe(python, case) for python in pythons] for _ in range(repeats)]
        sides = [
            {key: median(run[key] for run in runs) for key in runs[0]}
            for runs in zip(*rounds, strict=True)
        ]
        ours, theirs = (side["compile"] + side["load"] for side in sides)
        ratios.append(theirs / ours)
        times = [f"{side['compile']:.2f} + {side['load']:.2f}" for side in sides]
        memories = [f"{side['megabytes']:.0f}" for side in sides]
        yield [case[0].name, case[1], *times, f"{ratios[-1]:.1f}", *memories]
    if ratios:
        yield ["**geometric mean**", "", "", "", f"{geometric_mean(ratios):.1f}", "", ""]
