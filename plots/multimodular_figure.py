"""The multimodular algorithms side by side: the cost of a point, the largest table and the largest prime."""
from collections.abc import Callable
from typing import Optional

from matplotlib.axes import Axes

from plots import style
from plots.rows import Row, group

# What each sweep varies: the field of the workload, and its label.
SWEPT = {
    "multimodular-degree": ("degree", "degree in each variable"),
    "multimodular-variables": ("variables", "variables"),
}
ALGORITHMS = ["direct", "kedlaya-umans", "bggku-kakeya", "bggku-prime-powers"]


def point_cost(row: Row, measure: str, unit: float = 1) -> Optional[float]:
    """None where the tables did not all fit in memory, since the call then built them too."""
    cost = row.per_point(measure)
    return cost / unit if cost and row.detail("tables_kept") != 0 else None


PANELS: dict[str, Callable[[Row], Optional[float]]] = {
    "time per point (µs)": lambda row: point_cost(row, "seconds", 1e-6),
    "operations per point": lambda row: point_cost(row, "operations"),
    "cells of the largest table": lambda row: row.detail("table_cells"),
    "largest prime": lambda row: row.detail("largest_prime"),
}


def draw_multimodular(axes: Axes, rows: list[Row]) -> None:
    """The rows are the timed evaluations of one sweep. Panels take the place of `axes`."""
    figure = axes.figure
    axes.remove()
    panels = figure.subplots(len(PANELS), sharex=True)
    workload = rows[0].workload
    field, label = SWEPT[workload.sweep]
    series = group(rows, lambda row: row.algorithm)
    legend = {}
    for panel, (title, quantity) in zip(panels, PANELS.items()):
        for algorithm, colour, marker in zip(ALGORITHMS, style.COLOURS, style.MARKERS):
            members = series.get(algorithm, [])
            points = sorted((getattr(row.workload, field), value) for row in members if (value := quantity(row)))
            if points:
                legend[algorithm], = panel.plot(*zip(*points), color=colour, marker=marker, markersize=3.2,
                                                linewidth=1.1)
        panel.set(yscale="log" if panel.lines else "linear", ylabel=title)

    fixed = f"{workload.variables} variables" if field == "degree" else f"degree {workload.degree}"
    panels[0].set_title(f"{fixed} over {workload.ring}", fontsize="medium")
    panels[-1].set(xlabel=label, xticks=sorted({getattr(row.workload, field) for row in rows}))
    panels[-1].legend(legend.values(), legend.keys(), ncol=2, loc="upper center", bbox_to_anchor=(0.45, -0.35))
