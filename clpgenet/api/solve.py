"""Solving a whole program from Python."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from numbers import Integral
from typing import Any, Unpack

from clpgenet.api.problem import Problem
from clpgenet.api.result import Result
from clpgenet.api.run import Run
from clpgenet.data import load_data
from clpgenet.model.outputs import Solution
from clpgenet.search.options import Settings, options_from
from clpgenet.search.search import Search
from clpgenet.source.decoding import clean_source, read_source
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source

Path = str | os.PathLike[str]
Params = Mapping[str, Any] | None
Earlier = Result | Mapping[str, Any] | Path | None


class Improvement(dict[str, Any]):
    """A solution, with its `objective` and the `bound` that was proved by then."""

    objective: Any
    bound: Any


OnSolution = Callable[[Improvement], object] | None


def solve(
    source: str,
    params: Params = None,
    *,
    data: Path | Sequence[Path] = (),
    all_solutions: bool = False,
    max_solutions: int | None = None,
    explain: bool = False,
    scheduler: str | None = None,
    start: Earlier = None,
    on_solution: OnSolution = None,
    **settings: Unpack[Settings],
) -> Result:
    """Solve a program given as text: find one solution, or the best if it has an objective.

    `params` gives parameters as numbers, names, lists, dicts, arrays or data frames, and wins over
    the `data` files. `start` is an earlier answer, whose values are tried first. `on_solution` is
    called with each solution as it is found, and stops the search by returning True.
    `explain` fills in `Result.conflict` when the program is unsatisfiable.
    `scheduler` is the address of a Dask cluster, whose workers then do the searching.
    The settings are `solver`, `seed`, `time_limit`, `cycles`, `max_cycles`, `check`, `workers` and
    `gap`, as on the command line. Raises `ClpError` for a bad program, value or setting.
    """
    run = _compiled(program_text(source), params, data, settings, scheduler, start, explain)
    return _finish(run, all_solutions, max_solutions, explain, on_solution)


def solve_file(
    path: Path,
    params: Params = None,
    *,
    data: Path | Sequence[Path] = (),
    all_solutions: bool = False,
    max_solutions: int | None = None,
    explain: bool = False,
    scheduler: str | None = None,
    start: Earlier = None,
    on_solution: OnSolution = None,
    **settings: Unpack[Settings],
) -> Result:
    """Like `solve`, for a .clp or .fzn file."""
    run = _compiled(read_source(path), params, data, settings, scheduler, start, explain)
    return _finish(run, all_solutions, max_solutions, explain, on_solution)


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
    start: Earlier = None,
    **settings: Unpack[Settings],
) -> Solutions:
    """Each solution once, found as it is asked for. With an objective, ever better ones.

    The arguments are those of `solve`. The iterator's `complete` tells a proof from a limit.
    """
    return Solutions(_compiled(program_text(source), params, data, settings, scheduler, start))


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
    start: Earlier,
    annotate: bool = False,
) -> Run:
    paths = [data] if isinstance(data, str | os.PathLike) else data
    problem = Problem(program, [load_data(path) for path in paths], params or {})
    if start is not None:
        from clpgenet.api.earlier_answer import load_start

        problem = problem._replace(start=load_start(start))
    run = Run(problem, options_from(settings), scheduler=scheduler)
    run.compile(annotate=annotate)
    return run


def _finish(run: Run, every: bool, most: int | None, explain: bool, tell: OnSolution) -> Result:
    if most is not None and not (isinstance(most, Integral) and most >= 1):
        raise ClpError(f"max_solutions must be a positive integer, not {most!r}")
    if tell is not None and not callable(tell):
        raise ClpError(f"on_solution must be a function, not {tell!r}")
    found, search = [], run.search
    with closing(run.solutions(every, most)) as solutions:
        for solution in solutions:
            found.append(solution)
            if tell is not None and _says_stop(tell, solution, search):
                search.outcome.limit = None if search.outcome.complete else "interrupt"
                break
    if explain:
        run.explain()
    return run.result(found)


def _says_stop(tell: Callable[[Improvement], object], solution: Solution, search: Search) -> bool:
    own = Improvement(solution)
    own.objective, own.bound = map(
        search.as_written, (search.outcome.objective, search.outcome.bound)
    )
    answer = tell(own)
    # Only a truth value counts, so that a function which returns what it printed stops nothing.
    return type(answer).__name__ in ("bool", "bool_") and bool(answer)
