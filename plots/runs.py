"""Joins the phases and seeds of each measurement."""
from dataclasses import dataclass, replace

from plots.rows import Row, Workload, group

AUTO = "auto"


@dataclass(frozen=True)
class Run:
    """One algorithm on one workload, with the rows of each seed that was measured."""

    algorithm: str
    evaluations: list[Row]
    # On a grid, and for an outside program, there are none.
    preparations: list[Row]

    @property
    def workload(self) -> Workload:
        return self.evaluations[0].workload

    @property
    def is_ours(self) -> bool:
        return self.evaluations[0].is_ours

    @property
    def is_planned(self) -> bool:
        return self.evaluations[0].planned

    @property
    def is_lost_in_noise(self) -> bool:
        """If half of an outside program's times are, the others stand out of that noise only by chance."""
        return 2 * sum(row.is_lost_in_noise for row in self.evaluations) >= len(self.evaluations)

    @property
    def is_scaled(self) -> bool:
        """Whether it was timed on only some of the points."""
        return any(row.points < self.workload.points for row in self.evaluations)


def measured_runs(rows: list[Row]) -> list[Run]:
    runs = []
    measured = (row for row in rows if row.seconds is not None)
    for (_, algorithm), own in group(measured, lambda row: (row.workload, row.algorithm)).items():
        phases = group(own, lambda row: row.phase)
        if "evaluate" in phases:
            runs.append(Run(algorithm, phases["evaluate"], phases.get("prepare", [])))
    return runs


def runs_of(algorithm: str, runs: list[Run]) -> list[Run]:
    """Those of "auto" are the planner's choices."""
    if algorithm == AUTO:
        return [replace(run, algorithm=AUTO) for run in runs if run.is_planned]
    return [run for run in runs if run.algorithm == algorithm]
