"""mpeval beside FLINT and NTL."""
from collections.abc import Iterator
from functools import partial

from matplotlib.figure import Figure

from plots.exponents import Scaling, decimals, series
from plots.figures.panels import Panel, scaled, stacked
from plots.figures.style import BLUE, GREY, Picture, legend_below, logarithmic, look, ticks_at
from plots.quantities import DEGREE
from plots.ratios import Comparison
from plots.rows import group
from plots.runs import Run, in_sweep
from plots.wording import fixed_parts, ring_name, three_digits


def draw_against_degree(figure: Figure, runs: list[Run], fits: dict[str, Scaling]) -> None:
    axes = figure.add_subplot()
    for algorithm, own in group(runs, lambda run: run.algorithm).items():
        times = series(own, DEGREE.of, lambda run: run.per_point("seconds"))
        label = algorithm
        if fit := fits.get(algorithm):
            # A fit is for d^n points, and the figure for one.
            variables = own[0].workload.variables
            label += f" ({decimals(fit.law.exponent - variables, 2)})"
            if own[0].evaluation.is_ours:
                ends = [fit.fitted.sizes[0], fit.fitted.sizes[-1]]
                axes.plot(ends, [1e6 * fit.law(size) / size**variables for size in ends],
                          color=look(algorithm)["color"], linewidth=5, alpha=0.25, solid_capstyle="round")
        axes.plot(times.sizes, [1e6 * cost for cost in times.costs], label=label, **look(algorithm))
    axes.set(xlabel=DEGREE.label, ylabel="time per point (µs)", title=fixed_parts([run.workload for run in runs]))
    ticks_at(axes, map(DEGREE.of, runs))
    logarithmic(axes, most_ticks=10)
    legend_below(figure, title="in brackets: slope fitted over the shaded range")


def draw_ratios(figure: Figure, comparisons: list[Comparison]) -> None:
    axes = figure.add_subplot()
    for place, entry in enumerate(comparisons):
        times = [entry.microseconds, entry.peer_microseconds]
        axes.plot(times, [place, place], color=GREY, linewidth=0.5)
        axes.plot(times[0], place, "o", color=BLUE, label="mpeval")
        axes.plot(times[1], place, "s", color=GREY, markerfacecolor="white", label="fastest peer")
        axes.text(1.03, place, f"{three_digits(entry.ratio)}×", va="center", transform=axes.get_yaxis_transform())
    axes.set_yticks(range(len(comparisons)), [
        f"{ring_name(entry.workload.ring)}, {'quadratics' if entry.workload.total_degree == 2 else 'bivariate'}\n"
        f"{entry.algorithm} / {entry.peer}" for entry in comparisons])
    axes.set(xlabel="time per point (µs)", ylim=(len(comparisons) - 0.5, -0.5))
    logarithmic(axes, "x", most_ticks=5)
    legend_below(figure)


def pictures(runs: list[Run], scalings: list[Scaling], comparisons: list[Comparison]) -> Iterator[Picture]:
    if bivariate := in_sweep(runs, "bivariate"):
        fits = {fit.claim.algorithm: fit for fit in scalings
                if fit.claim.sweep == "bivariate" and fit.measure == "seconds"}
        yield Picture("bivariate",
                      "The time to evaluate at one of d² points, beside recipes on FLINT and NTL. These slopes are "
                      "for one point, and so 2 less than the exponents in the table.",
                      3.9, partial(draw_against_degree, runs=bivariate, fits=fits))
    if rings := [entry for entry in comparisons if entry.workload.sweep in ("rings", "quadratics")]:
        yield Picture("peers",
                      "The planner's choice, preparation included, against the fastest peer without its preparation, "
                      "over other rings. [ratios.csv](ratios.csv) has the sizes, and names any peer that was over "
                      "budget.", 0.6 + 0.33 * len(rings), partial(draw_ratios, comparisons=rings))
    yield from stacked(
        "long-rows",
        "A few rows of d coefficients at d points, which is nearly univariate evaluation. If that took linear time the "
        "curves would be flat. `flint-rows` inherits its slope here, between the same d, in the first figure.",
        in_sweep(runs, "long-rows"), DEGREE,
        [Panel("time per point (µs)", lambda run: scaled(1e6, run.per_point("seconds")))])
