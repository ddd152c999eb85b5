"""What each form of BGKM stores, what a point then costs, and from how many points that beats `direct`."""
import math
from typing import Optional

from plots.measures import MEASURES
from plots.rows import group
from plots.runs import Run
from plots.wording import Table, swept_text, three_digits

DETAILS = ["table_cells", "table_bytes", "cells_per_point"]
PREPARING, POINT, COUNT = (MEASURES[name].median
                           for name in ("prepare_seconds", "seconds_per_point", "operations_per_point"))


def break_even(ours: Run, direct: Optional[Run]) -> str:
    """The points at which the saving on each has paid for the longer preparation. Empty if it never does."""
    if direct is None or POINT(ours) is None:
        return ""
    saving = (POINT(direct) or 0) - (POINT(ours) or 0)
    extra = (PREPARING(ours) or 0) - (PREPARING(direct) or 0)
    return str(math.ceil(max(extra, 0) / saving)) if saving > 0 else ""


def bgkm_table(runs: list[Run]) -> Table:
    table = [["sweep", "degree", "algorithm", *DETAILS, "prepare_seconds", "microseconds", "operations", "break_even",
              "swept"]]
    for job, own in group(runs, lambda run: run.workload).items():
        direct = next((run for run in own if run.algorithm == "direct"), None)
        for run in own:
            point = POINT(run)
            table.append([
                job.sweep, str(job.degree), run.algorithm,
                *(str(run.evaluations[0].detail(name) or "") for name in DETAILS),
                three_digits(PREPARING(run)), three_digits(point and 1e6 * point), three_digits(COUNT(run)),
                break_even(run, direct), swept_text(job),
            ])
    return table
