"""What each form of BGKM stores, what a point then costs, and from how many points that beats `direct`."""
import math
from typing import Optional

from plots.rows import Row, group
from plots.wording import three_digits

BGKM_SWEEPS = {"bgkm-versions", "bgkm-subfield"}
DETAILS = ["table_cells", "table_bytes", "cells_per_point"]

Phases = dict[str, Row]


def break_even(ours: Phases, direct: Optional[Phases]) -> str:
    """The points at which the saving on each has paid for the longer preparation. Empty if it never does."""
    if direct is None:
        return ""
    saving = (direct["evaluate"].per_point("seconds") or 0) - (ours["evaluate"].per_point("seconds") or 0)
    extra = (ours["prepare"].seconds or 0) - (direct["prepare"].seconds or 0)
    return str(math.ceil(max(extra, 0) / saving)) if saving > 0 else ""


def bgkm_table(rows: list[Row]) -> list[list[str]]:
    """The rows are timed ones."""
    table = [["sweep", "degree", "algorithm", *DETAILS, "prepare_seconds", "microseconds", "operations", "break_even"]]
    for workload, members in group(rows, lambda row: row.workload).items():
        algorithms = {name: {row.phase: row for row in both}
                      for name, both in group(members, lambda row: row.algorithm).items()}
        for name, phases in algorithms.items():
            row = phases["evaluate"]
            table.append([
                workload.sweep, str(workload.degree), name,
                *(str(row.detail(detail) or "") for detail in DETAILS),
                three_digits(phases["prepare"].seconds),
                three_digits(1e6 * (row.per_point("seconds") or 0)),
                three_digits(row.per_point("operations")),
                break_even(phases, algorithms.get("direct")),
            ])
    return table
