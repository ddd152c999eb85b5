"""Which times and counts differ between two runs by more than their noise."""
import math
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import fmean, median
from typing import Optional

from scipy.special import stdtrit

from plots.fitting import logarithms, squared_deviations
from plots.measures import seconds
from plots.rows import Row, group

# The chance that noise alone fails a whole comparison, if it is as the runs measured it.
FALSE_ALARM = 0.01
# One run cannot measure what changes between runs, such as the processor's speed and where memory lies. So smaller
# factors never count: on one job, and over all of an algorithm's jobs in a sweep.
LEAST_ON_ONE_JOB = 1.5
LEAST_ON_ALL_JOBS = 1.3
# mpeval-sweep cuts the points only as far as the cost of one should stay within this factor.
CUT_POINTS = 1.1


def units(row: Row) -> int:
    """What its costs are divided by. An algorithm that prepares from the points always gets them all."""
    return row.points if row.phase == "evaluate" else 1


@dataclass(frozen=True)
class Side:
    """One run's rows of a job, algorithm and phase: one per seed."""

    rows: list[Row]

    @property
    def times(self) -> list[float]:
        return [time / units(row) for row in self.rows if (time := seconds(row))]

    @property
    def count(self) -> Optional[float]:
        counts = [row.operations / units(row) for row in self.rows if row.operations is not None]
        return max(counts, default=None)

    @property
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


def variances(sides: list[Side]) -> list[float]:
    """Of the logarithm of each side's time. A few seeds may agree by chance, so none is below that of all."""
    spreads = [side.spread for side in sides]
    pooled = math.fsum(squares for squares, _ in spreads) / max(sum(freedom for _, freedom in spreads), 1)
    return [max(pooled, squares / max(freedom, 1)) / len(side.times)
            for side, (squares, freedom) in zip(sides, spreads)]


def time_changes(pairs: list[Pair]) -> Iterator[TimeChange]:
    """A change that all of an algorithm's jobs share shows in their mean, where each alone may be too noisy."""
    shifts = {pair: math.log(pair.time_ratio) for pair in pairs if pair.time_ratio}
    if not shifts:
        return
    sides = [pair.old for pair in shifts], [pair.new for pair in shifts]
    variance = {pair: old + new for pair, old, new in zip(shifts, *map(variances, sides))}
    series = group(shifts, lambda pair: (pair.row.workload.sweep, pair.row.algorithm, pair.row.phase)).values()
    tests = [*((own, LEAST_ON_ALL_JOBS) for own in series if len(own) > 1),
             *(([pair], LEAST_ON_ONE_JOB) for pair in shifts)]
    freedom = sum(side.spread[1] for own in sides for side in own)
    # Bonferroni's bound shares the chance among the tests.
    quantile = float(stdtrit(max(freedom, 3), 1 - FALSE_ALARM / len(tests)))
    for own, least in tests:
        shift = fmean(shifts[pair] for pair in own)
        allowed = max(math.log(least), quantile * math.sqrt(math.fsum(variance[pair] for pair in own)) / len(own))
        if abs(shift) > allowed:
            yield TimeChange(own, math.exp(shift), math.exp(allowed))
