"""What is fitted, and against what."""
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Optional

from plots.runs import Run


@dataclass(frozen=True)
class Axis:
    name: str
    label: str
    of: Callable[[Run], int]


DEGREE = Axis("d", "d = degree + 1", lambda run: run.d)
POINTS = Axis("points", "points, N", lambda run: run.workload.points)
TERMS = Axis("terms", "terms, as n grows", lambda run: run.workload.terms)
VARIABLES = Axis("variables", "variables, n", lambda run: run.workload.variables)
INPUT = Axis("input", "the larger of points and terms", lambda run: max(run.workload.points, run.workload.terms))
WHOLE_GRID = Axis("whole grid", "points of the whole grid", lambda run: int(run.d**run.workload.variables))


@dataclass(frozen=True)
class Quantity:
    name: str
    of: Callable[[Run, str], Optional[float]]
    # The first is the one without noise.
    measures: tuple[str, ...] = ("operations", "seconds")
    # Tells these measures from an evaluation's, in exponents.csv.
    prefix: str = ""


EVALUATION = Quantity("evaluation", Run.evaluate)
WHOLE_JOB = Quantity("whole job", Run.total, prefix="total_")
ONE_POINT = Quantity("one point", lambda run, measure: run.per_point(measure) if run.keeps_tables else None)
PREPARATION = Quantity("preparation", lambda run, measure: run.prepare(measure) if run.keeps_tables else None,
                       prefix="prepare_")
TABLE = Quantity("largest table", Run.detail, ("table_cells",))
LARGEST_PRIME = Quantity("largest prime", Run.detail, ("largest_prime",))


def nu(run: Run) -> float:
    """log points / log terms, to the nearest quarter."""
    return round(4 * math.log(run.workload.points, max(run.workload.terms, 2))) / 4
