"""Whole-process seconds of `auto` on small, everyday programs: shortages, packings and rosters."""

import json
import tempfile
import tomllib
from pathlib import Path
from typing import Any

import click

from benchmarks.measure import SCRIPTS, installed, print_table, run_process, use_two_cores

Case = dict[str, Any]
_GRACE_SECONDS = 10


def cases() -> list[Case]:
    paths = [Path(__file__).with_name(name) for name in ("everyday.toml", "everyday_variants.toml")]
    return [case for path in paths for case in tomllib.loads(path.read_text("utf-8"))["case"]]


def judged(case: Case, answer: dict[str, Any]) -> str:
    """`ok`, `unfinished`, or `WRONG` if the answer contradicts what is known."""
    best, reached = case.get("objective"), answer["objective"]
    if answer["complete"]:
        if (answer["status"], reached) != (case["status"], best):
            return "WRONG"
        return "unfinished" if case.get("explain") and not answer["conflict_minimal"] else "ok"
    if best is None:
        return "WRONG" if answer["solutions"] else "unfinished"
    sign = -1 if "maximize" in case["program"] else 1
    ordered = [sign * value for value in (answer["bound"], best, reached) if value is not None]
    return "unfinished" if ordered == sorted(ordered) else "WRONG"


def _row(case: Case, time_limit: float) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "case.clp"
        path.write_text(case["program"], "utf-8")
        flags = ["--json", "-t", time_limit, *(["--explain"] if case.get("explain") else [])]
        arguments = [*installed(SCRIPTS, "clpgenet"), path, *flags]
        done = run_process(arguments, time_limit + _GRACE_SECONDS)
    if case["status"] == "refused":
        is_right = case["message"] in done.output + done.errors
        return [
            case["name"],
            "refused",
            "-",
            "-",
            f"{done.seconds:.2f}",
            "ok" if is_right else "WRONG",
        ]
    if not done.output:
        click.echo(done.errors, err=True)
        return [case["name"], "error", "-", "-", f"{done.seconds:.2f}", "WRONG"]
    answer = json.loads(done.output)
    values = ["-" if answer[key] is None else answer[key] for key in ("objective", "bound")]
    return [case["name"], answer["status"], *values, f"{done.seconds:.2f}", judged(case, answer)]


@click.command()
@click.argument("words", nargs=-1)
@click.option("-t", "--time-limit", type=click.FloatRange(min=0), default=10.0, show_default=True)
def main(words: tuple[str, ...], time_limit: float) -> None:
    """Run the programs whose names have any of WORDS, or all. It fails on a wrong answer."""
    chosen = [case for case in cases() if not words or any(w in case["name"] for w in words)]
    if not chosen:
        raise click.UsageError("no program has such a name")
    use_two_cores()
    verdicts = []

    def measured(case: Case) -> list[str]:
        row = _row(case, time_limit)
        verdicts.append(row[-1])
        return row

    headings = ["program", "status", "objective", "bound", "seconds", "check"]
    print_table(headings, map(measured, chosen))
    if "WRONG" in verdicts:
        raise click.ClickException("an answer is wrong")


if __name__ == "__main__":
    main()
