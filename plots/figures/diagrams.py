"""The four exponent diagrams of van der Hoeven and Lecerf, and one with our measurements on it."""
from collections.abc import Iterator
from functools import partial
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from plots import theory
from plots.exponents import Scaling
from plots.figures.style import BLACK, BLUE, GREEN, GREY, PINK, RED, Picture, legend_below, look
from plots.rows import group
from plots.theory import Bound

LAST_NU = 2
LINES = [dict(color=RED), dict(color=BLUE, linestyle="--"), dict(color=GREEN, linestyle="-.")]
SLACK = 0.03


def draw_bound(axes: Axes, bound: Bound, label: str, **line: Any) -> None:
    nus = sorted({*(step / 50 for step in range(50 * LAST_NU + 1)), *bound.corners})
    axes.plot(nus, list(map(bound.eta, nus)), label=label, **line)


def label_axes(axes: Axes, title: str) -> None:
    axes.set(xlabel="ν = log N / log dⁿ", ylabel="η, for a cost of max(N, dⁿ)$^η$", title=title, xlim=(0, LAST_NU))
    axes.locator_params("x", nbins=8)


def draw_diagram(figure: Figure, bounds: dict[str, Bound], omega: float) -> None:
    axes = figure.add_subplot()
    for (label, bound), line in zip(bounds.items(), LINES):
        draw_bound(axes, bound, f"{label}: η(1) = {bound.eta(1):.4f}", **line)
        corners = [*bound.corners, 1]
        axes.plot(corners, list(map(bound.eta, corners)), "o", color=line["color"], markersize=2.5)
    if len(bounds) == 2 and (nu := theory.crossing(*bounds.values())) is not None:
        axes.axvline(nu, color=GREY, linestyle=":", linewidth=0.7, label=f"they cross at ν = {nu:.4f}")
    label_axes(axes, f"ω = {omega:.10g}")
    legend_below(figure, columns=1)


def draw_measured(figure: Figure, scalings: list[Scaling], omega: float) -> None:
    axes = figure.add_subplot()
    draw_bound(axes, theory.nusken_ziegler(2, theory.CLASSICAL_OMEGA), "both bounds, ω = 3", color=BLACK)
    draw_bound(axes, theory.nusken_ziegler(2, omega), f"Nüsken–Ziegler, ω = {omega:.3g}", color=RED, linestyle="--",
               linewidth=0.6)
    draw_bound(axes, theory.amortized(2, omega), f"amortized, ω = {omega:.3g}", color=PINK, linestyle="-.",
               linewidth=0.6)
    for (algorithm, measure), own in group(scalings, lambda fit: (fit.claim.algorithm, fit.measure)).items():
        is_count = measure == "operations"
        axes.errorbar([(fit.claim.nu or 0) + (0 if is_count else SLACK) for fit in own],
                      [fit.law.exponent for fit in own], [fit.law.high - fit.law.exponent for fit in own],
                      linestyle="", elinewidth=0.5, fillstyle="full" if is_count else "none",
                      label=f"{algorithm}, {measure}", **look(algorithm))
    label_axes(axes, "Two variables, preparation included")
    legend_below(figure)


def pictures(scalings: list[Scaling], omega: float) -> Iterator[Picture]:
    bivariate = theory.nusken_ziegler(2, omega)
    diagrams = {
        "2.1": ("the Nüsken–Ziegler algorithm in n variables",
                {f"n = {n}": theory.nusken_ziegler(n, omega) for n in (3, 4, 8)}),
        "2.2": ("deterministic and randomised evaluation in two variables",
                {"randomised": bivariate, "deterministic": theory.deterministic_bivariate()}),
        "3.1": ("the amortized method on chunks of points, against Nüsken–Ziegler in two variables",
                {"Nüsken–Ziegler, n = 2": bivariate, "amortized, n = 2": theory.amortized(2, omega)}),
        "3.2": ("the amortized method on slices, against Nüsken–Ziegler in three variables",
                {"Nüsken–Ziegler, n = 3": theory.nusken_ziegler(3, omega), "slices, n = 3": theory.sliced(3, omega)}),
    }
    for number, (subject, bounds) in diagrams.items():
        yield Picture(f"exponents-{number.replace('.', '-')}", f"Their Figure {number}: {subject}.", 2.7,
                      partial(draw_diagram, bounds=bounds, omega=omega))
    if measured := [scaling for scaling in scalings if scaling.claim.nu is not None]:
        yield Picture("exponents-measured",
                      "Figure 3.1 with our fitted exponents and their 95% intervals; those of seconds are moved a "
                      "little to the right. Our products are classical, so the solid line is the prediction. A point "
                      "below it shows lower terms that still dominate, and no better bound; one above, logarithms.",
                      3.3, partial(draw_measured, scalings=measured, omega=omega))
