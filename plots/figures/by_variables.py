"""The fitted exponents of claims against the number of variables."""
from collections.abc import Iterator
from dataclasses import replace

from plots.exponents import Fit
from plots.figures.axes import at_sizes, coordinates, linear
from plots.figures.panel import Curve, Panel, Pen, Picture, sentences
from plots.figures.pens import GREY, pens_of
from plots.rows import group
from plots.sweep_file import FigureRequest
from plots.sweeps import Sweep
from plots.wording import axis_label, axis_name, fixed_parts

MODEL = Pen(GREY, "", "--", 0.5)


def variables_of(fit: Fit) -> float:
    return fit.fitted[0].run.workload.variables


def is_shown(fit: Fit, sweep: Sweep, request: FigureRequest) -> bool:
    subject = fit.subject
    return (subject.sweep is sweep and subject.claim is not None and not subject.phase
            and subject.measure.name in request.panels
            and len({sample.run.workload.variables for sample in fit.fitted}) == 1)


def panel(fits: list[Fit], caveat: str) -> Panel:
    """The fits share their measure and their size."""
    pens = pens_of([fit.fitted[0].run for fit in fits])
    measured: list[Curve] = []
    models: list[Curve] = []
    for algorithm, own in group(fits, lambda fit: fit.subject.algorithm).items():
        ordered = sorted(own, key=variables_of)
        pen = pens.get(algorithm, Pen(GREY, "o"))
        measured.append(Curve(algorithm, pen, [(variables_of(fit), fit.law.exponent) for fit in ordered],
                              [((variables_of(fit), fit.law.low), (variables_of(fit), fit.law.high))
                               for fit in ordered]))
        predicted = [(variables_of(fit), fit.predicted) for fit in ordered if fit.predicted is not None]
        models.append(Curve("" if models else "model", replace(MODEL, colour=pen.colour), predicted))
    curves = [curve for curve in [*measured, *models] if curve.points]
    first = fits[0].subject
    title = fixed_parts([sample.run.workload for fit in fits for sample in fit.fitted])
    return Panel(first.measure.name, title, at_sizes(axis_label("variables"), map(variables_of, fits), True),
                 linear(f"exponent of {first.measure.label} in {axis_name(first.against.text)}",
                        coordinates(curves, 1)), curves, caveat=caveat, aspect=0.8)


def pictures(sweeps: list[Sweep], fits: list[Fit]) -> Iterator[Picture]:
    requests = ((sweep, request) for sweep in sweeps for request in sweep.file.figures if request.kind == "exponents")
    for name, own in group(requests, lambda pair: pair[1].name or pair[0].name).items():
        shown = [fit for sweep, request in own for fit in fits if is_shown(fit, sweep, request)]
        caption = sentences(*(request.caption for _, request in own)) or own[0][0].file.about
        caveat = sentences(*(request.caveat for _, request in own))
        alike = group(shown, lambda fit: (fit.subject.measure.name, fit.subject.against.text))
        yield Picture(name, caption, [panel(part, caveat) for part in alike.values()],
                      sweeps=tuple(sweep.name for sweep, _ in own))
