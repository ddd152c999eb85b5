"""A stack of panels, each with a curve per algorithm."""
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Optional

from matplotlib.figure import Figure

from plots.exponents import series
from plots.figures.style import Picture, legend_below, logarithmic, look, ticks_at
from plots.quantities import Axis
from plots.rows import group
from plots.runs import Run
from plots.wording import fixed_parts


@dataclass(frozen=True)
class Panel:
    label: str
    of: Callable[[Run], Optional[float]]


def scaled(factor: float, cost: Optional[float]) -> Optional[float]:
    return cost and factor * cost


def draw(figure: Figure, runs: list[Run], axis: Axis, panels: list[Panel], scale: str) -> None:
    stack = figure.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
    for axes, panel in zip(stack, panels):
        for algorithm, own in group(runs, lambda run: run.algorithm).items():
            curve = series(own, axis.of, panel.of)
            if curve.sizes:
                axes.plot(curve.sizes, curve.costs, label=algorithm, **look(algorithm))
        axes.set_ylabel(panel.label)
        logarithmic(axes)
    stack[0].set_title(fixed_parts([run.workload for run in runs]))
    stack[-1].set_xlabel(axis.label)
    ticks_at(stack[-1], map(axis.of, runs), scale=scale)
    figure.align_ylabels()
    legend_below(figure)


def followed(runs: list[Run]) -> list[Run]:
    """Without the algorithms that joined a few workloads only as the planner's choice."""
    workloads = len({run.workload for run in runs})
    return [run for own in group(runs, lambda run: run.algorithm).values() for run in own
            if len(own) == workloads or not all(other.evaluation.planned for other in own)]


def stacked(name: str, caption: str, runs: list[Run], axis: Axis, panels: list[Panel],
            scale: str = "log") -> list[Picture]:
    """The picture of those panels that have something to show, if any has."""
    runs = followed(runs)
    shown = [panel for panel in panels if any(map(panel.of, runs))]
    drawing = partial(draw, runs=runs, axis=axis, panels=shown, scale=scale)
    return [Picture(name, caption, 0.9 + 1.25 * len(shown), drawing)] if shown else []
