"""The four exponent diagrams of van der Hoeven and Lecerf, and one with the fitted exponents on it."""
from collections.abc import Iterator
from dataclasses import replace

from plots import theory
from plots.exponents import Fit
from plots.figures.axes import coordinates, linear
from plots.figures.panel import Curve, Panel, Pen, Picture
from plots.figures.pens import BLACK, BLUE, GREEN, GREY, PINK, RED, pens_for
from plots.rows import group
from plots.sweeps import Sweep
from plots.theory import Bound

LAST_NU = 2
PENS = [Pen(RED), Pen(BLUE, dashes="--"), Pen(GREEN, dashes="-.")]
# Times are moved to the right by this much, to clear the counts.
SLACK = 0.03


def bound_curve(label: str, pen: Pen, bound: Bound) -> Curve:
    nus = sorted({*(step / 20 for step in range(20 * LAST_NU + 1)), *bound.corners})
    return Curve(label, pen, [(nu, bound.eta(nu)) for nu in nus])


def panel(title: str, curves: list[Curve], caveat: str = "") -> Panel:
    return Panel("", title, linear("ν = log N / log dⁿ", coordinates(curves, 0), 9),
                 linear("η, the exponent of max(N, dⁿ)", coordinates(curves, 1)), curves, caveat=caveat, aspect=0.6)


def diagram(bounds: dict[str, Bound], omega: float) -> Panel:
    curves = []
    for (label, bound), pen in zip(bounds.items(), PENS):
        curves += [bound_curve(f"{label}: η(1) = {bound.eta(1):.4f}", pen, bound),
                   Curve("", Pen(pen.colour, "o", "", marker_size=2.5),
                         [(nu, bound.eta(nu)) for nu in (*bound.corners, 1)])]
    if len(bounds) == 2 and (crossing := theory.crossing(*bounds.values())) is not None:
        curves.append(Curve(f"they cross at ν = {crossing:.4f}", Pen(GREY, "", ":"),
                            [(crossing, 1), (crossing, max(coordinates(curves, 1)))]))
    return panel(f"ω = {omega:.10g}", curves)


def measured(fits: list[Fit], omega: float) -> Panel:
    curves = [
        bound_curve("both bounds, ω = 3", Pen(BLACK), theory.nusken_ziegler(2, theory.CLASSICAL_OMEGA)),
        bound_curve(f"Nüsken–Ziegler, ω = {omega:.3g}", Pen(RED, "", "--", 0.5), theory.nusken_ziegler(2, omega)),
        bound_curve(f"amortized, ω = {omega:.3g}", Pen(PINK, "", "-.", 0.5), theory.amortized(2, omega)),
    ]
    pens = pens_for(fit.subject.algorithm for fit in fits)
    for (algorithm, is_timed), own in group(fits, lambda fit: (fit.subject.algorithm,
                                                               fit.subject.measure.is_timed)).items():
        placed = [((fit.nu or 0) + SLACK * is_timed, fit.law) for fit in own]
        curves.append(Curve(f"{algorithm}, {'timed' if is_timed else 'counted'}",
                            replace(pens[algorithm], dashes="", is_hollow=is_timed),
                            [(nu, law.exponent) for nu, law in placed],
                            [((nu, law.low), (nu, law.high)) for nu, law in placed]))
    caveat = "Our matrix products are classical, so the solid line is the prediction."
    if omega < theory.CLASSICAL_OMEGA:
        caveat += (f" A point on a curve for ω = {omega:.3g} lies there by a coincidence of lower terms, and shows no "
                   "faster product.")
    return panel("Two variables, preparation included", curves, f"{caveat} Bars are 95% intervals.")


def belongs_on_diagram(fit: Fit) -> bool:
    subject = fit.subject
    return (fit.nu is not None and not subject.phase and subject.measure.quantity == "whole job"
            and subject.against.text == "input" and all(job.variables == 2 for job in subject.series.jobs))


def pictures(sweeps: list[Sweep], fits: list[Fit], omega: float) -> Iterator[Picture]:
    """For claims that go by nu. The built-in sweeps had them in format 1 whatever they claimed."""
    if not any((sweep.is_format_1 and sweep.is_borrowed) or any(claim.uses_nu for claim in sweep.file.claims)
               for sweep in sweeps):
        return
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
    if placed := list(filter(belongs_on_diagram, fits)):
        yield Picture("exponents-measured", "The fitted exponents on van der Hoeven and Lecerf's Figure 3.1.",
                      [measured(placed, omega)])
    for number, (subject, bounds) in diagrams.items():
        yield Picture(f"exponents-{number.replace('.', '-')}",
                      f"Van der Hoeven and Lecerf's Figure {number}, from their formulas: {subject}.",
                      [diagram(bounds, omega)], is_featured=False)
