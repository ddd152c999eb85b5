"""Preparation from the points, evaluation and remainder size, against the number of points."""
from plots.measures import MEASURES
from plots.runs import AUTO, runs_of
from plots.samples import Sample, samples_of, sizes_in, slopes_of
from plots.series import AXES, split_along
from plots.sweeps import Sweep
from plots.wording import Table, swept_text, three_digits


def series_rows(samples: list[Sample]) -> Table:
    """The samples are one algorithm's operations. An evaluation on some of the points is scaled up to all."""
    slopes = dict(zip(sizes_in(samples)[1:], slopes_of(samples)))
    rows = []
    for sample in samples:
        run = sample.run
        rows.append([
            run.workload.sweep, run.algorithm, str(run.workload.points),
            *(three_digits(MEASURES[name].median(run)) for name in ("prepare_seconds", "seconds")),
            f"{sample.costs[0]:.0f}", f"{slopes[sample.size]:.2f}" if sample.size in slopes else "",
            str(run.evaluations[0].detail("remainder_terms") or ""), swept_text(run.workload),
        ])
    return rows


def shared_points_table(sweeps: list[Sweep]) -> Table:
    header = "sweep algorithm points prepare_seconds evaluate_seconds operations local_slope remainder_terms swept"
    table = [header.split()]
    for sweep in sweeps:
        for series in split_along(AXES["points"], sweep.jobs):
            for algorithm in sweep.algorithms:
                if algorithm != AUTO:
                    runs = runs_of(algorithm, sweep.runs)
                    table += series_rows(samples_of(runs, series, AXES["points"], MEASURES["operations"]))
    return table
