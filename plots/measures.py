"""What can be fitted and drawn."""
import statistics
from collections.abc import Callable
from dataclasses import dataclass
from typing import Optional

from plots.rows import Row
from plots.runs import Run

# A row's time or count, as it stands there.
Cost = Callable[[Row], Optional[float]]


def seconds(row: Row) -> Optional[float]:
    return None if row.is_lost_in_noise else row.seconds


def operations(row: Row, phase: str = "") -> Optional[float]:
    if row.operations is None or not phase:
        return row.operations
    # The column of totals rules, should the two have been edited apart.
    share = row.phase_operations.get(phase, 0)
    return share and share * (row.operations / sum(row.phase_operations.values()))


def of_one_point(run: Run, cost: Cost) -> list[float]:
    return [value / row.points for row in run.evaluations if (value := cost(row)) is not None]


def of_evaluation(run: Run, cost: Cost) -> list[float]:
    return [value * run.workload.points for value in of_one_point(run, cost)]


def of_preparation(run: Run, cost: Cost) -> list[float]:
    return [value for row in run.preparations if (value := cost(row)) is not None]


def of_whole_job(run: Run, cost: Cost) -> list[float]:
    prepared = {row.seed: cost(row) or 0 for row in run.preparations}
    return [value / row.points * run.workload.points + prepared.get(row.seed, 0)
            for row in run.evaluations if (value := cost(row)) is not None]


def as_reported(run: Run, cost: Cost) -> list[float]:
    return [value for row in run.evaluations if (value := cost(row)) is not None]


@dataclass(frozen=True)
class Measure:
    name: str
    label: str
    # `measure` and `quantity` in exponents.csv.
    column: str
    quantity: str
    over: Callable[[Run, Cost], list[float]]
    cost: Cost
    # Whether it depends on the machine.
    is_timed: bool = False

    @property
    def has_phases(self) -> bool:
        return self.cost is operations

    def mixes_phases(self, run: Run) -> bool:
        """Tables that should be kept, and do not all fit in memory, are built while evaluating."""
        return (self.over not in (of_whole_job, as_reported) and run.workload.reuse == "polynomials"
                and any(row.detail("tables_kept", self.is_timed) == 0 for row in run.evaluations))

    def by_seed(self, run: Run, phase: str = "") -> list[float]:
        """The positive values."""
        if self.mixes_phases(run) or (self.cost is seconds and run.is_lost_in_noise):
            return []
        values = self.over(run, lambda row: operations(row, phase) if phase else self.cost(row))
        return [value for value in values if value > 0]

    def median(self, run: Run, phase: str = "") -> Optional[float]:
        values = self.by_seed(run, phase)
        return statistics.median(values) if values else None


def costs(unit: str, cost: Cost) -> list[Measure]:
    is_timed = cost is seconds
    return [
        Measure(unit, unit, unit, "evaluation", of_evaluation, cost, is_timed),
        Measure(f"prepare_{unit}", f"{unit} to prepare", f"prepare_{unit}", "preparation", of_preparation, cost,
                is_timed),
        Measure(f"total_{unit}", f"total {unit}", f"total_{unit}", "whole job", of_whole_job, cost, is_timed),
        Measure(f"{unit}_per_point", f"{unit} per point", unit, "one point", of_one_point, cost, is_timed),
    ]


def detail(name: str, quantity: str = "") -> Measure:
    label = name.replace("_", " ")
    return Measure(name, label, name, quantity or label, as_reported, lambda row: row.detail(name))


MEASURES = {measure.name: measure for measure in (
    *costs("seconds", seconds), *costs("operations", operations),
    Measure("peak_bytes", "peak bytes", "peak_bytes", "memory", as_reported, lambda row: row.peak_bytes, is_timed=True),
    detail("table_cells", "largest table"),
    *map(detail, ("table_bytes", "cells_per_point", "largest_prime", "primes", "remainder_terms", "divisions")),
)}
