"""One run in a picture: violations and live values against cycles, with backtracks marked."""

from collections.abc import Sequence

from clpgenet.checkers.genet.checker import NetworkChecker
from clpgenet.checkers.portfolio.guided import GuidedChecker
from clpgenet.model.expressions import Formula
from clpgenet.report.figures import COLOURS, literal, new_figure, save_figure
from clpgenet.search.observer import Observer
from clpgenet.search.protocol import Checker, Verdict

_MOST_MARKS = 2000


def network_of(checker: Checker) -> NetworkChecker | None:
    own = checker.network_checker if isinstance(checker, GuidedChecker) else checker
    return own if isinstance(own, NetworkChecker) else None


class RunPlot(Observer):
    def __init__(self, checker: NetworkChecker, path: str, title: str) -> None:
        self._checker, self._path, self._title = checker, path, title
        self._checker.sampled = True
        self._samples: list[tuple[int, int, int]] = []
        self._backtracks: list[int] = []

    def working(self) -> None:
        counts = self._checker.progress()
        self._samples.append((self._checker.cycles, counts["violations"], counts["live values"]))

    def judged(self, verdict: Verdict, depth: int) -> None:
        self.working()

    def backtracked(self, disjunction: Formula, depth: int) -> None:
        self._backtracks.append(self._checker.cycles)

    def save(self, inputs: Sequence[str]) -> None:
        figure = new_figure(9, 5.5)
        panels = figure.subplots(2, sharex=True)
        cycles = [sample[0] for sample in self._samples]
        marks = self._backtracks[:: len(self._backtracks) // _MOST_MARKS + 1]
        for column, (axes, name) in enumerate(
            zip(panels, ("violations", "live values"), strict=True)
        ):
            values = [sample[column + 1] for sample in self._samples]
            dot = "." if len(cycles) < 60 else ""
            axes.step(cycles, values, where="post", marker=dot, color=COLOURS[2 * column])
            if marks:
                axes.vlines(
                    marks,
                    0,
                    1,
                    transform=axes.get_xaxis_transform(),
                    color=COLOURS[1],
                    linestyles="dotted",
                    linewidth=1,
                    label=f"backtracks ({len(self._backtracks):,})",
                )
            axes.set(ylabel=name, ylim=(0, 1.08 * max([*values, 1])))
            axes.yaxis.get_major_locator().set_params(integer=True)
            axes.grid(alpha=0.3)
        if marks:
            figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower right")
        panels[0].set_title(literal(self._title))
        panels[1].set_xlabel("cycles")
        save_figure(figure, self._path, inputs)
