"""Fits cost = constant * size^exponent."""
import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from scipy.special import stdtrit

CONFIDENCE = 0.95
# Two points fix a line, and say nothing of its error.
FEWEST_SIZES = 3


@dataclass(frozen=True)
class PowerLaw:
    log_constant: float
    exponent: float
    low: float
    high: float

    def __call__(self, size: float) -> float:
        return math.exp(self.log_constant + self.exponent * math.log(size))

    @property
    def margin(self) -> float:
        return self.high - self.exponent


def logarithms(values: Sequence[float]) -> list[float]:
    return [math.log(value) for value in values]


def squared_deviations(values: Sequence[float]) -> float:
    mean = fmean(values)
    return math.fsum((value - mean) ** 2 for value in values)


def fit_power_law(sizes: Sequence[float], costs: Sequence[Sequence[float]]) -> PowerLaw:
    """Least squares on the mean logarithm of each size's costs, which are one per seed, with Student's interval.

    Seeds add no degrees of freedom, since they share whatever keeps a size off the line. But means that happen to lie
    on a line do not hide their noise: the variance is at least that which the seeds' spread gives a mean.
    """
    if len(set(sizes)) < FEWEST_SIZES:
        raise ValueError(f"a fit needs {FEWEST_SIZES} different sizes")
    if min(sizes) <= 0 or min(min(own) for own in costs) <= 0:
        raise ValueError("sizes and costs must be positive")
    xs, seeds = logarithms(sizes), list(map(logarithms, costs))
    ys = list(map(fmean, seeds))
    mean_x, mean_y, spread = fmean(xs), fmean(ys), squared_deviations(xs)
    slope = math.fsum((x - mean_x) * (y - mean_y) for x, y in zip(xs, ys)) / spread
    intercept = mean_y - slope * mean_x
    freedom = len(xs) - 2
    residual = math.fsum((y - intercept - slope * x) ** 2 for x, y in zip(xs, ys)) / freedom
    between_seeds = math.fsum(map(squared_deviations, seeds)) / max(sum(len(own) - 1 for own in seeds), 1)
    variance = max(residual, between_seeds * fmean(1 / len(own) for own in seeds))
    margin = float(stdtrit(freedom, (1 + CONFIDENCE) / 2)) * math.sqrt(variance / spread)
    return PowerLaw(intercept, slope, slope - margin, slope + margin)


def local_slopes(sizes: Sequence[float], costs: Sequence[float]) -> list[float]:
    """The exponent between each size and the next. A drift in them shows a bend that one fit would hide."""
    return [math.log(costs[i + 1] / costs[i], sizes[i + 1] / sizes[i]) for i in range(len(sizes) - 1)]
