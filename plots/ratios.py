"""mpeval against the best peer or outside program of the same run, per point.

Our time includes preparation, spread over all the job's points. The peer's does not.
"""
from dataclasses import dataclass

from plots.measures import MEASURES
from plots.rows import group
from plots.runs import Run
from plots.sweeps import Sweep
from plots.wording import Table, swept_text, three_digits


def microseconds(run: Run) -> float:
    """0 if it could not be timed."""
    if run.is_ours:
        return 1e6 * (MEASURES["total_seconds"].median(run) or 0) / run.workload.points
    return 1e6 * (MEASURES["seconds_per_point"].median(run) or 0)


@dataclass(frozen=True)
class Comparison:
    ours: Run
    peer: Run
    # Any of these may be faster than the peer.
    peers_skipped: list[str]

    @property
    def ratio(self) -> float:
        return microseconds(self.peer) / microseconds(self.ours)


def against_peers(sweep: Sweep) -> list[Comparison]:
    """One for each job on which both sides were timed. Ours is the planner's choice, or else the fastest."""
    comparisons = []
    rows = group(sweep.rows, lambda row: row.workload)
    for job, runs in group(sweep.runs, lambda run: run.workload).items():
        ours = [run for run in runs if run.is_ours and microseconds(run)]
        peers = [run for run in runs if not run.is_ours and microseconds(run)]
        if ours and peers:
            timed = {run.algorithm for run in peers}
            skipped = dict.fromkeys(row.algorithm for row in rows[job] if not row.is_ours and row.algorithm not in timed
                                    and (row.status == "skipped-budget" or row.is_lost_in_noise))
            chosen = min(ours, key=lambda run: (not run.is_planned, microseconds(run)))
            comparisons.append(Comparison(chosen, min(peers, key=microseconds), list(skipped)))
    return comparisons


def ratio_table(comparisons: list[Comparison]) -> Table:
    header = ("sweep ring variables degree algorithm microseconds peer peer_microseconds ratio peers_skipped "
              "terms points polynomials swept")
    table = [header.split()]
    for entry in comparisons:
        job = entry.ours.workload
        table.append([
            job.sweep, job.ring, str(job.variables), str(job.degree),
            entry.ours.algorithm, three_digits(microseconds(entry.ours)),
            entry.peer.algorithm, three_digits(microseconds(entry.peer)),
            three_digits(entry.ratio), " ".join(entry.peers_skipped),
            str(job.terms), str(job.points), str(job.polynomials), swept_text(job),
        ])
    return table
