"""A panel for each measure and series of a sweep, with a curve for each algorithm."""
from collections.abc import Iterator
from dataclasses import replace

from plots.figures.axes import at_sizes, categories, coordinates, logarithmic
from plots.figures.panel import Curve, Panel, Pen, Picture
from plots.figures.pens import pens_for, pens_of
from plots.formulas import Formula
from plots.measures import MEASURES, Measure
from plots.rows import group
from plots.runs import AUTO, Run, runs_of
from plots.samples import Sample, samples_of
from plots.series import Series, split_along
from plots.sizes import in_sizes
from plots.sweep_file import PHASES, FigureRequest
from plots.sweeps import Sweep
from plots.wording import axis_label, fixed_parts, varying_parts

# With more panels than this, a figure has two columns.
MOST_STACKED = 4
# These tell apart the series that share a panel.
STROKES = [(dashes, is_hollow) for is_hollow in (False, True) for dashes in ("-", "--", ":")]
# The name, vertical label and curves of a panel.
Content = tuple[str, str, list[Curve]]


def curve_through(label: str, pen: Pen, samples: list[Sample]) -> Curve:
    return Curve(label, pen, [(sample.size, sample.cost) for sample in samples],
                 [((sample.size, min(sample.costs)), (sample.size, max(sample.costs)))
                  for sample in samples if min(sample.costs) < max(sample.costs)])


def measure_curves(sweep: Sweep, series: Series, against: Formula, measure: Measure, phase: str = "") -> list[Curve]:
    """An algorithm that took part only as the planner's choice has its markers on the line of "auto"."""
    pens, named, curves = pens_of(sweep.runs), sweep.file.algorithms, []
    for algorithm in sweep.algorithms:
        runs = runs_of(algorithm, sweep.runs)
        is_guest = AUTO in named and algorithm not in named and all(run.is_planned for run in runs)
        if samples := samples_of(runs, series, against, measure, phase):
            pen = replace(pens[algorithm], dashes="") if is_guest else pens[algorithm]
            curves.append(curve_through(algorithm, pen, samples))
    return curves


def phase_curves(sweep: Sweep, runs: list[Run], series: Series, against: Formula) -> list[Curve]:
    """Those of the preparation are dashed."""
    phases = dict.fromkeys(phase for row in sweep.rows for phase in row.phase_operations)
    # Algorithms and phases may share a figure's legend.
    pens = pens_for([*(run.algorithm for run in sweep.runs if run.is_ours), *phases])
    curves = []
    for phase in phases:
        pen = pens[phase]
        for name, label, own_pen in (("operations", phase, pen), ("prepare_operations", f"{phase}, to prepare",
                                                                  replace(pen, dashes="--", is_hollow=True))):
            if samples := samples_of(runs, series, against, MEASURES[name], phase):
                curves.append(curve_through(label, own_pen, samples))
    return curves


def contents(sweep: Sweep, request: FigureRequest, series: Series, against: Formula) -> Iterator[Content]:
    if request.phase:
        yield (f"phase-{request.phase}", f"operations ({request.phase})",
               measure_curves(sweep, series, against, MEASURES["total_operations"], request.phase))
    for name in request.panels:
        if name == PHASES:
            for algorithm, runs in group(sweep.runs, lambda run: run.algorithm).items():
                yield f"{name}-{algorithm}", f"{algorithm}'s operations", phase_curves(sweep, runs, series, against)
        else:
            yield name, MEASURES[name].label, measure_curves(sweep, series, against, MEASURES[name])


def overlaid(shown: list[tuple[Series, list[Content]]]) -> tuple[Series, list[Content]]:
    joined: dict[tuple[str, str], list[Curve]] = {}
    for (series, parts), (dashes, is_hollow) in zip(shown, STROKES):
        for name, label, curves in parts:
            joined.setdefault((name, label), []).extend(
                replace(curve, label=f"{curve.label}, {series.label}",
                        pen=replace(curve.pen, dashes=dashes, is_hollow=is_hollow)) for curve in curves)
    return (Series((), [job for series, _ in shown for job in series.jobs]),
            [(name, label, curves) for (name, label), curves in joined.items()])


def panels_along(sweep: Sweep, request: FigureRequest, against: Formula, all_series: list[Series]) -> list[Panel]:
    shown = [(series, parts) for series in all_series
             if (parts := [part for part in contents(sweep, request, series, against) if part[2]])]
    if request.is_overlaid and 1 < len(shown) <= len(STROKES):
        shown = [overlaid(shown)]
    panels = []
    for series, parts in shown:
        sizes = coordinates([curve for _, _, curves in parts for curve in curves], 0)
        x = at_sizes(axis_label(against.text), sizes, request.is_linear)
        panels += [Panel(f"{name}-{series.label}", fixed_parts(series.jobs), x,
                         logarithmic(label, coordinates(curves, 1)), curves, caveat=request.caveat,
                         aspect=0.65 if len(shown) == len(parts) == 1 else 0.45) for name, label, curves in parts]
    return panels


def panels_by_job(sweep: Sweep, request: FigureRequest) -> list[Panel]:
    """Where no size moves, each job and algorithm has a row."""
    found: dict[tuple[str, str], list[tuple[str, Curve]]] = {}
    for job, job_label in zip(sweep.jobs, varying_parts(sweep.jobs)):
        for name, label, curves in contents(sweep, request, Series((), [job]), in_sizes("1")):
            found.setdefault((name, label), []).extend(
                (", ".join(filter(None, [curve.label, job_label])), curve) for curve in curves)
    panels = []
    for (name, label), rows in found.items():
        curves = [Curve("", replace(curve.pen, dashes=""), [(cost, place) for _, cost in curve.points],
                        [((low, place), (high, place)) for (_, low), (_, high) in curve.bars])
                  for place, (_, curve) in enumerate(reversed(rows))]
        if rows:
            panels.append(Panel(name, fixed_parts(sweep.jobs), logarithmic(label, coordinates(curves, 0), 4),
                                categories("", [text for text, _ in rows], is_downwards=True), curves,
                                caveat=request.caveat, aspect=0, least_lines=1 + 1.5 * len(rows)))
    return panels


def picture(sweep: Sweep, request: FigureRequest, is_featured: bool) -> Picture:
    against = sweep.against(request.against, sweep.jobs)
    all_series = split_along(against, sweep.jobs)
    moves = any(len(series.jobs) > 1 for series in all_series)
    panels = panels_along(sweep, request, against, all_series) if moves else panels_by_job(sweep, request)
    return Picture(request.name or sweep.name, request.caption or sweep.file.about, panels,
                   2 if moves and len(panels) > MOST_STACKED else 1, is_featured, sweeps=(sweep.name,))


def pictures(sweeps: list[Sweep]) -> Iterator[Picture]:
    for sweep in sweeps:
        for request in sweep.file.figures or [FigureRequest()]:
            if request.kind == "curves":
                yield picture(sweep, request, is_featured=bool(request.caption))
