"""Chooses what to draw of a solution, and lays it out."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from clpgenet.model.constraints.cumulative import Cumulative
from clpgenet.model.constraints.diffn import Diffn
from clpgenet.model.evaluation import Evaluation
from clpgenet.model.model import Model
from clpgenet.model.outputs import ValueOf
from clpgenet.report.charts import panels, subjects
from clpgenet.report.figures import literal, new_figure
from clpgenet.report.tables import tables_of
from clpgenet.source.errors import ClpError

_MOST_LOADS = 12
_MOST_PANELS = 6  # of each other kind


def chart_of(parts: Sequence[Model], assignment: Sequence[int], title: str) -> Figure:
    """The goals should carry their origins, which name the resources."""
    subjects.check_drawable(parts)
    value_of = Evaluation(assignment).value
    goals = [goal for part in parts for goal in part.goals]
    nodes = [node for node in subjects.drawable(goals) if value_of(node)]
    chosen = _schedule([node for node in nodes if isinstance(node, Cumulative)], value_of)
    for node in [node for node in nodes if isinstance(node, Diffn)][:_MOST_PANELS]:
        boxes = subjects.rectangles_of(node, value_of)
        chosen.append(panels.rectangles(boxes, subjects.title_of(node, "diffn")))
    arrays = subjects.arrays_of(parts)
    grids = [own for own in arrays if len(own.shape.axes) > 1]
    for output in (grids if grids or chosen else arrays)[:_MOST_PANELS]:
        solution = {output.name: output.under(value_of)}
        chosen.append(panels.grid(tables_of(solution, {output.name: output.shape}, {})[0]))
    if not chosen:
        raise ClpError("there is nothing to chart in this solution")
    return _drawn(chosen, title)


def _schedule(nodes: Sequence[Cumulative], value_of: ValueOf) -> list[panels.Panel]:
    resources = [subjects.resource_of(node, n, value_of) for n, node in enumerate(nodes, 1)]
    machines = [own for own in resources if own.capacity == 1]
    shared = [own for own in resources if own.capacity != 1]
    chosen = [panels.task_rows(resources)] if shared or len(machines) == 1 else []
    chosen += [panels.machine_rows(machines)] if machines else []
    return chosen + [panels.load(own, number) for number, own in enumerate(shared[:_MOST_LOADS])]


def _drawn(chosen: Sequence[panels.Panel], title: str) -> Figure:
    heights = [panel.height for panel in chosen]
    figure = new_figure(max(panel.width for panel in chosen), sum(heights) + 0.4)
    column = figure.subplots(len(chosen), squeeze=False, height_ratios=heights)[:, 0]
    timed = [axes for axes, panel in zip(column, chosen, strict=True) if panel.timed]
    for axes in timed[1:]:
        axes.sharex(timed[0])
    for axes, panel in zip(column, chosen, strict=True):
        panel.draw(axes)
        axes.set_axisbelow(True)
    if timed:
        timed[0].margins(x=0.01)
        timed[0].autoscale(axis="x")
        timed[0].xaxis.get_major_locator().set_params(integer=True)
        timed[-1].set_xlabel("time")
    figure.suptitle(literal(title))
    return figure
