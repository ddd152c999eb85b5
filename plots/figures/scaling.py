"""Each algorithm's costs with their fits and predictions, and the local slopes of all."""
import math
from collections.abc import Iterator
from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from plots.exponents import Scaling, decimals
from plots.figures.style import BLACK, BLUE, GREY, RED, Picture, legend_below, logarithmic, ticks_at
from plots.quantities import EVALUATION
from plots.rows import group
from plots.wording import fixed_parts

MEASURES = {"operations": dict(color=BLUE, marker="s"), "seconds": dict(color=RED, marker="o")}
PREDICTED = dict(color=BLACK, linestyle="--", linewidth=0.7)

# For one claim, a fit in each measure.
Fits = list[Scaling]


def draw_fit(axes: Axes, scaling: Scaling) -> None:
    law, measured, claim = scaling.law, scaling.measured, scaling.claim
    first, last = ends = [scaling.fitted.sizes[0], scaling.fitted.sizes[-1]]
    axes.plot(ends, list(map(law, ends)), color=GREY, linewidth=4, alpha=0.35, solid_capstyle="butt", label="fitted")
    for run, size, cost in zip(measured.runs, measured.sizes, measured.costs):
        is_scaled = claim.quantity is EVALUATION and run.evaluation.points < run.workload.points
        extra = dict(markerfacecolor="white", label="scaled from fewer points") if is_scaled else {}
        axes.plot(size, cost, linestyle="", zorder=3, **MEASURES[scaling.measure], **extra)
    axes.plot(ends, [law(first), law(first) * (last / first) ** claim.predicted], label="predicted", **PREDICTED)
    text = f"{decimals(law.exponent, 2)} ± {law.high - law.exponent:.2f}\npredicted {claim.predicted:.3g}"
    axes.text(0.04, 1, text, transform=axes.transAxes, va="top", fontsize=6.5)
    axes.set(xlabel=claim.axis.label, ylabel=scaling.measure)
    ticks_at(axes, measured.sizes, most=4.5)
    logarithmic(axes, most_ticks=5)
    # Room for the text.
    low, high = axes.get_ylim()
    axes.set_ylim(low, high * (high / low) ** 0.2)


def draw_algorithm(figure: Figure, claims: list[Fits]) -> None:
    for row, fits in zip(figure.subplots(len(claims), len(MEASURES), squeeze=False), claims):
        for axes, scaling in zip(row, fits):
            draw_fit(axes, scaling)
        for axes in row[len(fits):]:
            axes.remove()
        workloads = [run.workload for run in fits[0].measured.runs]
        title = f"{fits[0].claim.quantity.name.capitalize()}: {fixed_parts(workloads)}"
        row[0].set_title(title, loc="left", x=-0.25, pad=6)
    figure.align_ylabels()
    legend_below(figure, columns=3, title=claims[0][0].claim.algorithm)


def draw_slopes(figure: Figure, claims: list[Fits]) -> None:
    grid = figure.subplots(math.ceil(len(claims) / 2), 2, squeeze=False)
    for axes, fits in zip(grid.flat, claims):
        claim = fits[0].claim
        for scaling in fits:
            sizes = scaling.measured.sizes
            middles = [math.sqrt(left * right) for left, right in zip(sizes, sizes[1:])]
            axes.plot(middles, scaling.measured.slopes, label=scaling.measure, **MEASURES[scaling.measure])
        axes.axhline(claim.predicted, label="predicted", zorder=3, **PREDICTED)
        low, high = axes.get_ylim()
        axes.set(title=claim.algorithm, xlabel=claim.axis.name,
                 ylim=(min(low, claim.predicted - 0.5), max(high, claim.predicted + 0.5)))
        axes.locator_params("y", nbins=4)
        ticks_at(axes, fits[0].measured.sizes, most=4.5)
    for axes in grid[:, 0]:
        axes.set_ylabel("local slope")
    for axes in grid.flat[len(claims):]:
        axes.remove()
    figure.align_ylabels()
    legend_below(figure, columns=3)


def pictures(scalings: list[Scaling]) -> Iterator[Picture]:
    drawn = (scaling for scaling in scalings if scaling.claim.is_drawn and scaling.measure in MEASURES
             and scaling.fitted.runs[0].evaluation.is_ours)
    first_claims = []
    for algorithm, own in group(drawn, lambda scaling: scaling.claim.algorithm).items():
        claims = list(group(own, lambda scaling: scaling.claim).values())
        first_claims.append(claims[0])
        sweeps = ", ".join(dict.fromkeys(f"`{fits[0].claim.sweep}`" for fits in claims))
        yield Picture(f"scaling-{algorithm}",
                      f"The operations and seconds of `{algorithm}`, with the fitted and the predicted exponent "
                      f"({sweeps}).", 0.35 + 1.5 * len(claims), partial(draw_algorithm, claims=claims))
    if first_claims:
        yield Picture("local-slopes",
                      "The exponent between neighbouring sizes, for the first row of each figure above. A drift shows "
                      "a logarithm or a lower term that one fitted exponent hides.",
                      0.25 + 1.12 * math.ceil(len(first_claims) / 2), partial(draw_slopes, claims=first_claims))
