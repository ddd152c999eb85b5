"""Preparation from the points, evaluation and remainder size, against the number of points."""
import re

from plots.fitting import local_slopes
from plots.rows import Row, group
from plots.wording import three_digits

SHARED_SWEEPS = ("shared-bivariate", "shared-trivariate")


def series_table(series: list[Row]) -> list[list[str]]:
    """For one algorithm in one sweep. An evaluation on some of the points is scaled up to all."""
    prepared = {row.workload: row.seconds for row in series if row.phase == "prepare"}
    rows = [row for row in series if row.phase == "evaluate" and row.operations]
    rows.sort(key=lambda row: row.workload.points)
    sizes = [row.workload.points for row in rows]
    operations = [(row.per_point("operations") or 0) * row.workload.points for row in rows]
    slopes = ["", *(f"{slope:.2f}" for slope in local_slopes(sizes, operations))]
    return [
        [
            row.workload.sweep,
            row.algorithm,
            str(row.workload.points),
            three_digits(prepared.get(row.workload)),
            three_digits((row.per_point("seconds") or 0) * row.workload.points),
            f"{count:.0f}",
            slope,
            "".join(re.findall(r"remainder_terms=(\d+)", row.note)),
        ]
        for row, count, slope in zip(rows, operations, slopes)
    ]


def shared_points_table(rows: list[Row]) -> list[list[str]]:
    header = "sweep algorithm points prepare_seconds evaluate_seconds operations local_slope remainder_terms".split()
    all_series = group(rows, lambda row: (row.workload.sweep, row.algorithm)).values()
    return [header, *(cells for series in all_series for cells in series_table(series))]
