"""Start-up, loading, memory, the REPL's increments, and how soon a run stops."""

import json
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from time import sleep

import click

import clpgenet
from benchmarks import generate
from benchmarks.measure import (
    CLPGENET,
    PROGRAMS,
    Finished,
    medians,
    print_table,
    run_process,
    seconds_of,
)
from benchmarks.optimisation import MODELS


def binary_constraints(size: int) -> str:
    n = size // 10
    return f"var x[0..{n + 10}] in 1..40; forall i in 1..{n}, j in 1..10: x[i] != x[i + j];"


def written_sum(size: int) -> str:
    return f"var x[1..{size}] in 0..1; {' + '.join(f'x[{i + 1}]' for i in range(size))} >= 0;"


def choice_points(size: int) -> str:
    return f"var x[0..{size}] in 1..9; forall i in 1..{size}: x[i] != x[i-1] or x[i] = 1;"


def deep_rule(size: int) -> str:
    return f"var x[0..{size}] in 1..9; r(i) :- i = 0 or x[i] != x[i-1] and r(i - 1); r({size});"


def flatzinc(size: int) -> str:
    """About `size` bytes of reified comparisons and clauses, named as MiniZinc names them."""
    n = size // 330
    x, b = (
        [f"X_INTRODUCED_{i}_" for i in range(n + 1)],
        [f"X_INTRODUCED_{n + 1 + i}_" for i in range(n)],
    )
    lines = ["array [1..2] of int: K = [1,-1];", *(f"var 1..9: {name};" for name in x)]
    lines += [f"var bool: {name} ::var_is_introduced :: is_defined_var;" for name in b]
    for i in range(n):
        lines.append(
            f"constraint int_lin_ne_reif(K,[{x[i]},{x[i + 1]}],0,{b[i]}):: defines_var({b[i]});"
        )
        lines.append(f"constraint array_bool_or([{b[i]},{b[i - 1]}],true);")
    return "\n".join([*lines, "solve satisfy;"])


def _solve(path: Path, *flags: object) -> Finished:
    done = run_process([CLPGENET, path, "--json", *flags])
    if json.loads(done.output)["status"] != "sat":
        raise RuntimeError(f"{path} was not solved")
    return done


def _growth(folder: Path) -> Iterator[list[str]]:
    cases: list[tuple[str, Callable[[int], str], int, str]] = [
        ("binary constraints", binary_constraints, 100_000, "lazy"),
        ("binary constraints", binary_constraints, 100_000, "auto"),
        ("terms of a written-out sum", written_sum, 10_000, "lazy"),
        ("choice points", choice_points, 10_000, "lazy"),
        ("calls deep", deep_rule, 4_000, "lazy"),
        ("bytes of FlatZinc", flatzinc, 1_000_000, "lazy"),
    ]
    for name, make, size, solver in cases:
        path, runs = folder / ("model.fzn" if make is flatzinc else "model.clp"), []
        for factor in (1, 10):
            path.write_text(make(size * factor))
            runs.append(_solve(path, "-s", solver))
        stats = [json.loads(done.output)["stats"] for done in runs]
        times = [s["compile_seconds"] + s["solve_seconds"] for s in stats]
        cells = [f"{t:.2f} s, {done.megabytes:.0f} MB" for t, done in zip(times, runs, strict=True)]
        yield [f"{size:,} {name}, `{solver}`", *cells, f"{times[1] / times[0]:.1f}"]


def _increment() -> list[str]:
    session = clpgenet.Session()
    session.add("true")

    def enter(text: str) -> float:
        return seconds_of(lambda: session.add(text)) + seconds_of(session.solve)

    loading = enter(binary_constraints(20_000))
    (one,) = medians(lambda i: enter(f"x[{i + 1}] != x[{i + 2}] + 50"), repeats=11)
    label = "a session: one more satisfied constraint / loading 20,000"
    return [label, f"{one * 1e3:.2f} / {loading * 1e3:.0f} ms", f"{one / loading:.4f}"]


def _start_up() -> list[str]:
    ours = [CLPGENET, PROGRAMS / "australia.clp"]
    theirs = [sys.executable, "-c", "from ortools.sat.python import cp_model"]
    a, b = medians(
        lambda _: run_process(ours).seconds, lambda _: run_process(theirs).seconds, repeats=15
    )
    return [
        "australia.clp, whole process / importing CP-SAT",
        f"{a:.3f} / {b:.3f} s",
        f"{a / b:.2f}",
    ]


def _stopping(folder: Path) -> Iterator[list[str]]:
    """The longest wait from the time limit, or from Ctrl-C, to the end of the process."""
    pigeons = "var p[1..30] in 1..29; forall i in 1..30, j in i+1..30: p[i] div 1 != p[j];"
    cases = [("parsing", written_sum(400_000), "auto", 1.0)]
    cases += [("compiling", binary_constraints(2_000_000), "auto", 3.0)]
    cases += [("loading", binary_constraints(1_000_000), "lcg", 5.0)]
    cases += [
        (f"searching, `{s}`", pigeons, s, 1.0)
        for s in ("genet", "lazy", "full", "guided", "fd", "auto")
    ]
    cases += [
        (
            "searching, `cpsat`",
            "param n = 300;" + (PROGRAMS / "queens.clp").read_text().replace("param n = 8;", ""),
            "cpsat",
            2.0,
        )
    ]
    for phase, text, solver, after in cases:
        (folder / "model.clp").write_text(text)
        command = list(
            map(str, [CLPGENET, folder / "model.clp", "-s", solver, "--max-cycles", 10**12])
        )
        late = run_process([*command, "-t", after]).seconds - after
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
            sleep(after)
            process.send_signal(signal.SIGINT)
            yield [phase, f"{late:.2f}", f"{seconds_of(process.wait):.2f}"]


def _first_schedule(tasks: int, seconds: float) -> list[str]:
    """The whole process, with the objective kept, which stops at its first solution."""
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder) / "data.json"
        data.write_text(json.dumps(generate.project(tasks)))
        command = [CLPGENET, MODELS / "project.clp", "-d", data, "--json", "-n", 1, "-t", seconds]
        done = run_process(command, cap=seconds + 10)
    makespan = json.loads(done.output or "{}").get("objective")
    found = "none" if makespan is None else str(makespan)
    return [f"{tasks:,}", f"{done.seconds:.2f}", f"{done.megabytes:.0f}", found]


@click.command(help=__doc__, context_settings={"show_default": True})
@click.option("--only", type=click.Choice(["project"]), help="Run just the large project.")
@click.option("--tasks", type=click.IntRange(min=1), default=2000, help="In the project.")
@click.option("--seconds", type=click.FloatRange(min=0.001), default=60, help="For the project.")
def main(only: str | None, tasks: int, seconds: float) -> None:
    headings = ["tasks", "to the first schedule (s)", "peak memory (MB)", "its makespan"]
    print_table(headings, [_first_schedule(tasks, seconds)])
    if only:
        return
    signal.signal(signal.SIGINT, signal.default_int_handler)  # background jobs pass on "ignore"
    queens = _solve(PROGRAMS / "queens.clp", "-D", "n=10000")
    many = [
        "queens.clp, n=10,000, `auto`",
        f"{queens.seconds:.2f} s, {queens.megabytes:.0f} MB",
        "",
    ]
    print_table(["measure", "figures", "ratio"], [_start_up(), _increment(), many])
    with tempfile.TemporaryDirectory() as folder:
        print_table(
            ["input", "as stated", "ten times that", "ratio of times"], _growth(Path(folder))
        )
        print_table(
            ["phase", "past the time limit (s)", "after Ctrl-C (s)"], _stopping(Path(folder))
        )


if __name__ == "__main__":
    main()
