"""The planner's choice against the best peer of the same run, per point.

Our time includes preparation. The peer's does not, since it may have been timed on few points.
"""
from typing import Optional

from plots.rows import Row, group


def three_digits(value: Optional[float]) -> str:
    return "" if value is None else f"{float(f'{value:.3g}'):g}"


def compare(rows: list[Row]) -> list[str]:
    """The cells for one workload's rows. A side that was not measured leaves its time and the ratio empty."""
    ours = [row for row in rows if row.planned]
    our_costs = [cost for row in ours if (cost := row.per_point("seconds"))]
    our_time = 1e6 * sum(our_costs) if our_costs else None

    peers = [row for row in rows if not row.is_ours and row.phase == "evaluate"]
    peer_times = {row.algorithm: 1e6 * cost for row in peers if (cost := row.per_point("seconds"))}
    best = min(peer_times, key=peer_times.__getitem__, default="")
    return [
        ours[0].algorithm if ours else "",
        three_digits(our_time),
        best,
        three_digits(peer_times.get(best)),
        three_digits(peer_times[best] / our_time if our_time and best else None),
        " ".join(row.algorithm for row in peers if row.status == "skipped-budget"),
    ]


def ratio_table(rows: list[Row]) -> list[list[str]]:
    table = ["sweep ring variables degree algorithm microseconds peer peer_microseconds ratio peers_skipped".split()]
    for workload, members in group(rows, lambda row: row.workload).items():
        table.append([workload.sweep, workload.ring, str(workload.variables), str(workload.degree), *compare(members)])
    return table
