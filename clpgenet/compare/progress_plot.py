"""One run in a picture: the objective and its bound against time."""

from collections.abc import Sequence
from time import monotonic

from clpgenet.report.figures import COLOURS, literal, new_figure, save_figure
from clpgenet.search.observer import Observer
from clpgenet.search.protocol import Verdict
from clpgenet.search.search import Search

_SECONDS_BETWEEN_COUNTS = 0.01
_FAR = 3  # times the objective's own range: a bound beyond that is off the picture


class ProgressPlot(Observer):
    """Without an objective, it draws the checker's failures instead."""

    def __init__(self, search: Search, path: str, title: str) -> None:
        self._search, self._path, self._title = search, path, title
        self._started = monotonic()
        self._curves: dict[str, list[tuple[float, float]]] = {}

    def judged(self, verdict: Verdict, depth: int) -> None:
        self.working()

    def working(self) -> None:
        search, now = self._search, monotonic() - self._started
        if search.objective:
            known = {"objective": search.outcome.objective, "bound": search.outcome.bound}
            values = {name: search.as_written(value) for name, value in known.items()}
        else:
            counts = {"backtracks": search.driver.backtracks} | search.checker.progress()
            values = {name: counts.get(name) for name in ("failures", "backtracks")}
        for name, value in values.items():
            curve = self._curves.setdefault(name, [])
            is_due = search.objective or not curve or now > curve[-1][0] + _SECONDS_BETWEEN_COUNTS
            if value is not None and is_due and (not curve or curve[-1][1] != float(value)):
                curve.append((now, float(value)))

    def save(self, inputs: Sequence[str]) -> None:
        self.working()
        figure, end = new_figure(9, 5), monotonic() - self._started
        axes = figure.subplots()
        for colour, (name, curve) in zip(COLOURS, self._curves.items(), strict=False):
            if curve:
                times, values = zip(*curve, (end, curve[-1][1]), strict=True)
                label = f"{name} ({values[-1]:,.15g})"
                axes.step(times, values, where="post", color=colour, label=label)
                if name == "objective":
                    axes.plot(times[:-1], values[:-1], ".", color=colour)
        if span := self._span_of_interest():
            axes.set_ylim(span)
        axes.set(
            xlabel="seconds", ylabel="objective" if self._search.objective else "count", xlim=0
        )
        axes.ticklabel_format(axis="y", useOffset=False, style="plain")
        axes.set_title(literal(f"{self._title}, {self._search.outcome.status}"))
        axes.grid(alpha=0.3)
        if any(self._curves.values()):
            axes.legend()
        save_figure(figure, self._path, inputs)

    def _span_of_interest(self) -> tuple[float, float] | None:
        """The first bounds come from the domains, and may dwarf everything else."""
        objectives, bounds = (
            [v for _, v in self._curves.get(n, [])] for n in ("objective", "bound")
        )
        if not (objectives and bounds):
            return None
        low, high = min(*objectives, bounds[-1]), max(*objectives, bounds[-1])
        reach = _FAR * (high - low)
        near = [bound for bound in bounds if low - reach <= bound <= high + reach]
        low, high = min(low, *near), max(high, *near)
        return (low - 0.05 * (high - low), high + 0.05 * (high - low)) if low < high else None
