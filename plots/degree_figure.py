"""Time per point against degree, on logarithmic axes."""
from itertools import cycle
from typing import Any, Optional

from matplotlib.axes import Axes

from plots import style
from plots.exponents import Scaling
from plots.rows import Row, group

TITLES = {"horner": "Horner", "nusken-ziegler": "Nüsken–Ziegler"}


def draw_series(axes: Axes, rows: list[Row], fit: Optional[Scaling], look: dict[str, Any]) -> None:
    times = sorted((row.workload.degree + 1, 1e6 * cost) for row in rows if (cost := row.per_point("seconds")))
    label = TITLES.get(rows[0].algorithm, rows[0].algorithm)
    if fit:
        # A fit is for d^n points, and the figure for one.
        variables = rows[0].workload.variables
        label += f" ({fit.law.exponent - variables:.2f})"
        if rows[0].is_ours:
            ends = [fit.sizes[0], fit.sizes[-1]]
            fitted = [1e6 * fit.law(size) / size**variables for size in ends]
            axes.plot(ends, fitted, color=look["color"], linewidth=5, alpha=0.25, solid_capstyle="round")
    axes.plot(*zip(*times), label=label, **look)


def draw_against_degree(axes: Axes, rows: list[Row], scalings: list[Scaling]) -> None:
    """The rows and scalings are those of one sweep, and the rows are timed evaluations."""
    fits = {scaling.algorithm: scaling for scaling in scalings if scaling.measure == "seconds"}
    our_looks = (
        dict(color=colour, marker=marker, markersize=3.2, linewidth=1.1, zorder=3)
        for colour, marker in cycle(zip(style.COLOURS, style.MARKERS))
    )
    peer_looks = (
        dict(color=style.PEER_COLOUR, marker=marker, markersize=3.2, markeredgewidth=0.6, fillstyle="none",
             linewidth=0.5)
        for marker in cycle(style.PEER_MARKERS)
    )
    for algorithm, series in group(rows, lambda row: row.algorithm).items():
        draw_series(axes, series, fits.get(algorithm), next(our_looks if series[0].is_ours else peer_looks))

    workload = rows[0].workload
    sizes = sorted({row.workload.degree + 1 for row in rows})
    axes.set(xscale="log", yscale="log", xlabel="degree in each variable", ylabel="time per point (µs)")
    axes.set_title(f"{workload.variables} variables over {workload.ring}", fontsize="medium")
    axes.set_xticks(sizes, [str(size - 1) for size in sizes], fontsize=7)
    axes.minorticks_off()
    axes.legend(title="in brackets: slope fitted over the shaded range", title_fontsize=7, ncol=2, loc="upper center",
                bbox_to_anchor=(0.42, -0.16), columnspacing=1, handletextpad=0.4, labelspacing=0.3)
