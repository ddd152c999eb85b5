"""A panel for each claim, in a figure for each algorithm, and the local slopes of each algorithm's longest."""
import math
from collections.abc import Iterator
from dataclasses import replace

from plots.exponents import Fit
from plots.figures.axes import at_sizes, coordinates, linear, logarithmic
from plots.figures.curves import curve_through
from plots.figures.panel import Axis, Curve, Panel, Pen, Picture, sentences
from plots.figures.pens import BLACK, BLUE, GREY, RED
from plots.rows import group
from plots.samples import sizes_in, slopes_of
from plots.sizes import sizes_of
from plots.sweep_file import Claim
from plots.wording import axis_label, fixed_parts, typeset, with_margin

COUNTED, TIMED = Pen(BLUE, "s", ""), Pen(RED, "o", "")
MODEL, FITTED = Pen(BLACK, "", "--", 0.6), Pen(GREY, "", "-", 0.4)
# An axis cannot follow an exponential model to the end of the floats.
DRAWABLE = 1e100


def claim_of(fit: Fit) -> Claim:
    assert fit.subject.claim
    return fit.subject.claim


def look_of(fit: Fit) -> tuple[str, Pen]:
    measure = fit.subject.measure
    return ("timed" if "seconds" in measure.name else "measured", TIMED) if measure.is_timed else ("counted", COUNTED)


def horizontal(fit: Fit) -> Axis:
    return at_sizes(axis_label(fit.subject.against.text), sizes_in(fit.measured))


def caveat_of(fit: Fit) -> str:
    return sentences(*(figure.caveat for figure in fit.subject.sweep.file.figures if figure.kind == "curves"))


def claim_panel(fit: Fit) -> Panel:
    """The model has no constant, so its curve starts from the first fitted measurement."""
    subject, model, first = fit.subject, claim_of(fit).model.formula, fit.fitted[0]
    assert fit.excess
    constant = first.cost / model(sizes_of(first.run.workload))
    modelled = [(sample.size, constant * model(sizes_of(sample.run.workload))) for sample in fit.fitted]
    kind, pen = look_of(fit)
    scaled = [sample for sample in fit.measured
              if sample.run.is_scaled and subject.measure.quantity in ("evaluation", "whole job")]
    curves = [
        Curve("fit", FITTED, [(size, fit.law(size)) for size in (first.size, fit.fitted[-1].size)]),
        Curve("model", MODEL, [(size, value) for size, value in modelled if 1 / DRAWABLE < value < DRAWABLE]),
        curve_through(kind, pen, [sample for sample in fit.measured if sample not in scaled]),
        curve_through(f"{kind} on fewer points", replace(pen, is_hollow=True), scaled),
    ]
    title = (f"{subject.algorithm}: {fit.verdict}\nmodel {typeset(model.text)}\n"
             f"exponent {with_margin(fit.law)}\nexcess {with_margin(fit.excess)}\n"
             + fixed_parts([sample.run.workload for sample in fit.measured]))
    return Panel("-".join(filter(None, [subject.sweep.name, subject.measure.name, subject.phase, subject.jobs_label])),
                 title, horizontal(fit), logarithmic(subject.label, coordinates(curves, 1), 5),
                 [curve for curve in curves if curve.points], caveat=caveat_of(fit))


def slopes_panel(fits: list[Fit]) -> Panel:
    """The fits share their model and their jobs."""
    first = fits[0]
    curves = []
    for fit in fits:
        sizes = sizes_in(fit.measured)
        middles = [math.sqrt(left) * math.sqrt(right) for left, right in zip(sizes, sizes[1:])]
        kind, pen = look_of(fit)
        curves.append(Curve(kind, replace(pen, dashes="-"), list(zip(middles, slopes_of(fit.measured)))))
    model = claim_of(first).model.formula
    modelled = slopes_of([replace(sample, costs=[model(sizes_of(sample.run.workload))]) for sample in first.measured])
    curves.append(Curve("model", MODEL, [(size, slope) for (size, _), slope in zip(curves[0].points, modelled)]))
    x = horizontal(max(fits, key=lambda fit: len(fit.measured)))
    y = linear("local slope", [*coordinates(curves, 1), modelled[-1] - 0.5, modelled[-1] + 0.5], 4)
    return Panel(first.subject.algorithm, f"{first.subject.algorithm}\n{first.subject.sweep.name}, "
                 f"{first.subject.phase or first.subject.measure.quantity}", x, y, curves, caveat=caveat_of(first))


def pictures(fits: list[Fit]) -> Iterator[Picture]:
    slopes = []
    for algorithm, own in group((fit for fit in fits if fit.verdict), lambda fit: fit.subject.algorithm).items():
        yield Picture(f"scaling-{algorithm}", f"The claims on `{algorithm}`. A model's curve starts from the first "
                      "size of the fit.", list(map(claim_panel, own)), 2, False, algorithm)
        if own[0].fitted[0].run.is_ours:
            longest = max(own, key=lambda fit: (not fit.subject.phase, len(fit.measured)))
            first = longest.subject
            same = (fit for fit in own if claim_of(fit).model is claim_of(longest).model
                    and (fit.subject.series, fit.subject.measure.quantity) == (first.series, first.measure.quantity))
            slopes.append(slopes_panel(list(same)))
    yield Picture("local-slopes", "The exponent between neighbouring sizes, for each algorithm's claim with the most "
                  "sizes. A drift shows a logarithm or a lower term.", slopes, 2, False)
