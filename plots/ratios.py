"""The planner's choice against the best peer of the same run, per point.

Our time includes preparation. The peer's does not, since it may have been timed on few points.
"""
from dataclasses import dataclass

from plots.rows import Row, Workload, group
from plots.wording import three_digits


@dataclass(frozen=True)
class Comparison:
    workload: Workload
    algorithm: str
    microseconds: float
    peer: str
    peer_microseconds: float
    peers_skipped: list[str]

    @property
    def ratio(self) -> float:
        return self.peer_microseconds / self.microseconds


def compare(rows: list[Row]) -> list[Comparison]:
    """One for each workload on which both sides were timed."""
    comparisons = []
    for workload, members in group(rows, lambda row: row.workload).items():
        ours = [row for row in members if row.planned and row.seconds]
        peers = [row for row in members if not row.is_ours and row.phase == "evaluate"]
        peer_times = {row.algorithm: 1e6 * cost for row in peers if (cost := row.per_point("seconds"))}
        if ours and peer_times:
            our_time = 1e6 * sum(row.per_point("seconds") or 0 for row in ours)
            best = min(peer_times, key=peer_times.__getitem__)
            skipped = [row.algorithm for row in peers if row.status == "skipped-budget"]
            comparisons.append(Comparison(workload, ours[0].algorithm, our_time, best, peer_times[best], skipped))
    return comparisons


def ratio_table(comparisons: list[Comparison]) -> list[list[str]]:
    header = ("sweep ring variables degree algorithm microseconds peer peer_microseconds ratio peers_skipped "
              "terms points polynomials")
    table = [header.split()]
    for entry in comparisons:
        workload = entry.workload
        table.append([
            workload.sweep, workload.ring, str(workload.variables), str(workload.degree),
            entry.algorithm, three_digits(entry.microseconds), entry.peer, three_digits(entry.peer_microseconds),
            three_digits(entry.ratio), " ".join(entry.peers_skipped),
            str(workload.terms), str(workload.points), str(workload.polynomials),
        ])
    return table
