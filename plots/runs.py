"""Joins the two phases of each measurement."""
from dataclasses import dataclass
from typing import Optional

from plots.rows import Row, Workload


@dataclass(frozen=True)
class Run:
    """One algorithm, timed on one workload. Its costs are in "seconds" or "operations", and None if not measured."""

    evaluation: Row
    # On a grid nothing is prepared.
    preparation: Optional[Row]

    @property
    def workload(self) -> Workload:
        return self.evaluation.workload

    @property
    def algorithm(self) -> str:
        return self.evaluation.algorithm

    @property
    def d(self) -> int:
        """Coefficients per variable."""
        return self.workload.degree + 1

    def detail(self, name: str) -> int:
        """A number that the algorithm reported, or else 0."""
        return self.evaluation.detail(name) or 0

    def prepare(self, measure: str) -> Optional[float]:
        if self.preparation is None:
            return None
        return self.preparation.seconds if measure == "seconds" else self.preparation.operations

    def per_point(self, measure: str) -> Optional[float]:
        return self.evaluation.per_point(measure)

    def evaluate(self, measure: str) -> Optional[float]:
        """Scaled up to all of the workload's points."""
        cost = self.per_point(measure)
        return cost and cost * self.workload.points

    def total(self, measure: str) -> Optional[float]:
        cost = self.evaluate(measure)
        return cost and cost + (self.prepare(measure) or 0)

    @property
    def keeps_tables(self) -> bool:
        """Tables that do not all fit in memory are built while evaluating, so the phases are then not apart."""
        return self.evaluation.detail("tables_kept") != 0


def timed_runs(rows: list[Row]) -> list[Run]:
    prepared = {(row.workload, row.algorithm): row for row in rows if row.phase == "prepare"}
    timed = (row for row in rows if row.phase == "evaluate" and row.seconds)
    return [Run(row, prepared.get((row.workload, row.algorithm))) for row in timed]


def in_sweep(runs: list[Run], *sweeps: str) -> list[Run]:
    return [run for run in runs if run.workload.sweep in sweeps]
