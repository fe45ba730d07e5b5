"""Solving a whole program from Python."""

import os
from collections.abc import Iterator, Mapping, Sequence
from numbers import Integral
from typing import Any, Unpack

from clpgenet.api.problem import Problem
from clpgenet.api.result import Result
from clpgenet.api.run import Run
from clpgenet.model.outputs import Solution
from clpgenet.search.options import Settings, options_from
from clpgenet.source.decoding import clean_source, read_source
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source

Path = str | os.PathLike[str]
Params = Mapping[str, Any] | None


def solve(
    source: str,
    params: Params = None,
    *,
    data: Path | Sequence[Path] = (),
    all_solutions: bool = False,
    max_solutions: int | None = None,
    explain: bool = False,
    scheduler: str | None = None,
    **settings: Unpack[Settings],
) -> Result:
    """Solve a program given as text: find one solution, or the best if it has an objective.

    `params` gives parameters as integers, ranges, nested lists or NumPy integer arrays, and wins
    over the `data` files. `explain` fills in `Result.conflict` when the program is unsatisfiable.
    `scheduler` is the address of a Dask cluster, whose workers then do the searching.
    The settings are `solver`, `seed`, `time_limit`, `cycles`, `max_cycles`, `check`, `workers` and
    `gap`, as on the command line. Raises `ClpError` for a bad program, value or setting.
    """
    run = _compiled(program_text(source), params, data, settings, scheduler, explain)
    return _finish(run, all_solutions, max_solutions, explain)


def solve_file(
    path: Path,
    params: Params = None,
    *,
    data: Path | Sequence[Path] = (),
    all_solutions: bool = False,
    max_solutions: int | None = None,
    explain: bool = False,
    scheduler: str | None = None,
    **settings: Unpack[Settings],
) -> Result:
    """Like `solve`, for a .clp or .fzn file."""
    run = _compiled(read_source(path), params, data, settings, scheduler, explain)
    return _finish(run, all_solutions, max_solutions, explain)


class Solutions(Iterator[Solution]):
    """An iterator that can say, once it has ended, whether it gave every solution."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._solutions = run.solutions(every=True)

    def __next__(self) -> Solution:
        return next(self._solutions)

    @property
    def complete(self) -> bool:
        """True once it is proved that there are no more; False after a limit ended the search."""
        return self._run.search.outcome.complete


def solutions(
    source: str,
    params: Params = None,
    *,
    data: Path | Sequence[Path] = (),
    scheduler: str | None = None,
    **settings: Unpack[Settings],
) -> Solutions:
    """Each solution once, found as it is asked for. With an objective, ever better ones.

    The arguments are those of `solve`. The iterator's `complete` tells a proof from a limit.
    """
    return Solutions(_compiled(program_text(source), params, data, settings, scheduler))


def program_text(text: str, name: str = "<program>") -> Source:
    if not isinstance(text, str):
        raise ClpError(f"expected a program's text, found {type(text).__name__}")
    return clean_source(text, name)


def _compiled(
    program: Source,
    params: Params,
    data: Path | Sequence[Path],
    settings: Settings,
    scheduler: str | None,
    annotate: bool = False,
) -> Run:
    paths = [data] if isinstance(data, str | os.PathLike) else data
    problem = Problem(program, [read_source(path) for path in paths], params or {})
    run = Run(problem, options_from(settings), scheduler=scheduler)
    run.compile(annotate=annotate)
    return run


def _finish(run: Run, every: bool, most: int | None, explain: bool) -> Result:
    if most is not None and not (isinstance(most, Integral) and most >= 1):
        raise ClpError(f"max_solutions must be a positive integer, not {most!r}")
    found = list(run.solutions(every, most))
    if explain:
        run.explain()
    return run.result(found)
