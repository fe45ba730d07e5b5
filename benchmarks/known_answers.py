"""`auto` on public instances whose answers are known, and on a list of hard sudokus."""

from pathlib import Path

import click

import clpgenet
from benchmarks.contestants import auto
from benchmarks.instances import alb1000, colouring, from_json
from benchmarks.measure import PROGRAMS, print_table, seconds_of
from benchmarks.peers import cell, median_attempt

_SATISFIABLE = {"11", "2-f24", "3-f10", "7-w1-f4", "8-f10", "14-f27"}
_OPTIMA = {"ft06": 55, "la01": 666, "la02": 655, "la03": 597, "la04": 590, "la05": 593}


def solve_sudokus(lines: list[str]) -> None:
    for line in lines:
        digits = [int(letter) for letter in line.replace(".", "0")]
        clues = [digits[start : start + 9] for start in range(0, 81, 9)]
        if clpgenet.solve_file(PROGRAMS / "sudoku.clp", {"clues": clues}).status != "sat":
            raise RuntimeError(f"unsolved: {line}")


@click.command(help=__doc__)
@click.option("--data", type=click.Path(exists=True, path_type=Path), required=True)
def main(data: Path) -> None:
    data = data.resolve()
    names = sorted(path.stem for path in (data / "rlfap").glob("*.json"))
    instances = [
        from_json(data, "rlfap", n, "sat" if n in _SATISFIABLE else "unsat") for n in names
    ]
    instances += [colouring(data, "myciel4", 4, "unsat"), alb1000(data)]
    instances += [from_json(data, "jobshop", name, optimum) for name, optimum in _OPTIMA.items()]
    rows = ([i.name, i.answer, cell(median_attempt(auto, i, 3))] for i in instances)
    print_table(["instance", "answer", "seconds"], rows)
    sudokus = (data / "sudoku" / "top95.txt").read_text().split()[1:]
    print(
        f"{len(sudokus)} sudokus in one process: {seconds_of(lambda: solve_sudokus(sudokus)):.2f} s"
    )


if __name__ == "__main__":
    main()
