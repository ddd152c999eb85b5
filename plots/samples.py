"""A measure along a series of jobs."""
import math
from dataclasses import dataclass
from statistics import fmean

from plots.fitting import local_slopes, logarithms
from plots.formulas import Formula
from plots.measures import Measure
from plots.rows import group
from plots.runs import Run
from plots.series import Series, position


@dataclass(frozen=True)
class Sample:
    run: Run
    size: float
    # One per seed.
    costs: list[float]

    @property
    def cost(self) -> float:
        """The geometric mean, which is what is fitted."""
        return math.exp(fmean(logarithms(self.costs)))


def samples_of(runs: list[Run], series: Series, against: Formula, measure: Measure, phase: str = "") -> list[Sample]:
    """By increasing size. The runs are one algorithm's. Two jobs of the same size both stay."""
    jobs = set(series.jobs)
    samples = [Sample(run, size, costs) for run in runs if run.workload in jobs
               and (size := position(against, run.workload)) is not None and (costs := measure.by_seed(run, phase))]
    return sorted(samples, key=lambda sample: sample.size)


def sizes_in(samples: list[Sample]) -> list[float]:
    return sorted({sample.size for sample in samples})


def slopes_of(samples: list[Sample]) -> list[float]:
    """From each size to the next."""
    by_size = group(samples, lambda sample: sample.size)
    return local_slopes(list(by_size), [math.exp(fmean(math.log(sample.cost) for sample in own))
                                        for own in by_size.values()])
