"""Which times and counts differ between two runs by more than their noise."""
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from statistics import median
from typing import Optional

from scipy.special import chdtri, stdtrit

from plots.fitting import logarithms, squared_deviations
from plots.measures import seconds
from plots.rows import Row, group
from plots.runs import Run

# The chance that noise alone fails a whole comparison, if it is as the runs measured it.
FALSE_ALARM = 0.01
# One run cannot measure what changes between runs, such as the processor's speed and where memory lies. So smaller
# factors never count: on one job, and over all of an algorithm's jobs in a sweep.
LEAST_ON_ONE_JOB = 1.5
LEAST_ON_ALL_JOBS = 1.3
# On a noisy machine those factors grow by at most this, which leaves the second below 2.
MOST_DRIFT = 1.5
# The median of fewer jobs does not outvote one that was interrupted.
FEWEST_JOBS = 3
# mpeval-sweep cuts the points only as far as the cost of one should stay within this factor.
CUT_POINTS = 1.1


def units(row: Row) -> int:
    """What its costs are divided by. An algorithm that prepares from the points always gets them all."""
    return row.points if row.phase == "evaluate" else 1


@dataclass(frozen=True)
class Side:
    """One run's rows of a job, algorithm and phase: one per seed."""

    rows: list[Row]

    @cached_property
    def times(self) -> list[float]:
        if Run(self.rows[0].algorithm, self.rows, []).is_lost_in_noise:
            return []
        return [time / units(row) for row in self.rows if (time := seconds(row))]

    @property
    def least_time(self) -> float:
        return min((row.seconds_min or time) / units(row) for row in self.rows if (time := seconds(row)))

    @property
    def count(self) -> Optional[float]:
        counts = [row.operations / units(row) for row in self.rows if row.operations is not None]
        return max(counts, default=None)

    @cached_property
    def spread(self) -> tuple[float, int]:
        """Of the times' logarithms: a sum of squares, and its degrees of freedom."""
        if len(self.times) > 1:
            return squared_deviations(logarithms(self.times)), len(self.times) - 1
        gaps = [math.log(time / row.seconds_min) for row in self.rows if (time := seconds(row)) and row.seconds_min]
        # A call that was timed once shows no noise, and has some.
        return (gaps[0]**2, 1) if gaps and gaps[0] else (0, 0)


@dataclass(frozen=True, eq=False)
class Pair:
    old: Side
    new: Side
    counts_are_alike: bool
    # The factor by which the counts may differ for their inputs alone.
    count_tolerance: float

    @property
    def row(self) -> Row:
        return self.new.rows[0]

    @property
    def time_ratio(self) -> Optional[float]:
        return median(self.new.times) / median(self.old.times) if self.old.times and self.new.times else None

    @property
    def count_change(self) -> int:
        """1 for more, -1 for fewer, else 0."""
        old, new = self.old.count, self.new.count
        if old is None or new is None or not self.counts_are_alike:
            return 0
        is_cut = {units(row) for row in self.old.rows} != {units(row) for row in self.new.rows}
        tolerance = max(self.count_tolerance, CUT_POINTS if is_cut else 1 + 1e-12)
        return (new > old * tolerance) - (old > new * tolerance)


@dataclass(frozen=True)
class TimeChange:
    # One, or all of an algorithm's in one phase and sweep.
    pairs: list[Pair]
    ratio: float
    # The factor that noise could account for.
    noise: float


def pooled_variance(sides: list[Side]) -> float:
    return math.fsum(side.spread[0] for side in sides) / max(sum(side.spread[1] for side in sides), 1)


def typical_variance(sides: list[Side]) -> float:
    """Unlike the pooled one, it ignores the few calls that another program interrupted."""
    # The divisor is the median of a chi-square, which makes this an estimate of the variance of normal noise.
    own = [squares / float(chdtri(freedom, 0.5)) for squares, freedom in (side.spread for side in sides) if freedom]
    return median(own) if own else 0


@dataclass(frozen=True)
class Noise:
    """What may move the logarithm of a time, for one algorithm in one phase and sweep."""

    # How many standard deviations.
    quantile: float
    # Variances of one time, from the seeds of both runs.
    pooled: float
    typical: float
    # The shifts from run to run of the sweep's other algorithms, which were timed in between.
    others: list[float]

    def drift(self, shift: float) -> float:
        """The part of a shift that may be the machine's."""
        most = min(2 * math.sqrt(self.pooled), math.log(MOST_DRIFT))
        return min(max(median(self.others) * math.copysign(1, shift), 0), most) if self.others else most


def change_on_all(shifts: dict[Pair, float], noise: Noise) -> Optional[TimeChange]:
    """It shows in the median where each job alone is too noisy. Three quarters of the jobs must have it."""
    shift = median(shifts.values())
    quartile = sorted(shifts.values(), reverse=shift < 0)[(len(shifts) - 1) // 4] * math.copysign(1, shift)
    # A median has pi / 2 times the variance of a mean.
    variance = math.pi / 2 * sum(noise.typical / len(side.times) for pair in shifts for side in (pair.old, pair.new))
    allowed = max(math.log(LEAST_ON_ALL_JOBS) + noise.drift(shift), noise.quantile * math.sqrt(variance) / len(shifts))
    if len(shifts) < FEWEST_JOBS or abs(shift) <= allowed or quartile <= math.log(LEAST_ON_ALL_JOBS):
        return None
    return TimeChange(list(shifts), math.exp(shift), math.exp(allowed))


def change_on_one(pair: Pair, shift: float, noise: Noise) -> Optional[TimeChange]:
    """Even the slower side's fastest call must be clear of all the other side's times."""
    # A few seeds may agree by chance, and one seed does not see all the noise.
    variance = sum(max(noise.pooled, pooled_variance([side])) / len(side.times) for side in (pair.old, pair.new))
    variance = max(variance, squared_deviations(noise.others) / len(noise.others) if noise.others else 0)
    least = math.log(LEAST_ON_ONE_JOB) + noise.drift(shift)
    allowed = max(least, noise.quantile * math.sqrt(variance))
    slow, fast = (pair.new, pair.old) if shift > 0 else (pair.old, pair.new)
    if abs(shift) <= allowed or math.log(slow.least_time / max(fast.times)) <= least:
        return None
    return TimeChange([pair], math.exp(shift), math.exp(allowed))


def time_changes(pairs: list[Pair]) -> Iterator[TimeChange]:
    shifts = {pair: math.log(pair.time_ratio) for pair in pairs if pair.time_ratio}
    sides = [side for pair in shifts for side in (pair.old, pair.new)]
    pooled, typical = pooled_variance(sides), typical_variance(sides)
    series = group(shifts, lambda pair: (pair.row.workload.sweep, pair.row.phase, pair.row.algorithm))
    # Bonferroni's bound shares the chance among the tests.
    quantile = float(stdtrit(max(sum(side.spread[1] for side in sides), 3),
                             1 - FALSE_ALARM / max(len(shifts) + len(series), 1)))
    for key, own in series.items():
        noise = Noise(quantile, pooled, typical, [shifts[pair] for other, theirs in series.items()
                                                  if other[:2] == key[:2] and other != key for pair in theirs])
        if change := change_on_all({pair: shifts[pair] for pair in own}, noise):
            yield change
        yield from filter(None, (change_on_one(pair, shifts[pair], noise) for pair in own))
