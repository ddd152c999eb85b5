"""Fits cost = constant * size^exponent."""
import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from scipy.special import stdtrit

CONFIDENCE = 0.95
# Two points fix a line, and say nothing of its error.
FEWEST_SIZES = 3


@dataclass(frozen=True)
class PowerLaw:
    constant: float
    exponent: float
    low: float
    high: float

    def __call__(self, size: float) -> float:
        return self.constant * math.pow(size, self.exponent)


def fit_power_law(sizes: Sequence[float], costs: Sequence[float]) -> PowerLaw:
    """Least squares on the logarithms, with Student's interval for the exponent."""
    if len(set(sizes)) < FEWEST_SIZES:
        raise ValueError(f"a fit needs {FEWEST_SIZES} different sizes")
    if min(*sizes, *costs) <= 0:
        raise ValueError("sizes and costs must be positive")
    xs, ys = [math.log(size) for size in sizes], [math.log(cost) for cost in costs]
    slope, intercept = statistics.linear_regression(xs, ys)
    freedom = len(xs) - 2
    variance = math.fsum((y - intercept - slope * x) ** 2 for x, y in zip(xs, ys)) / freedom
    margin = float(stdtrit(freedom, (1 + CONFIDENCE) / 2)) * math.sqrt(variance / (len(xs) * statistics.pvariance(xs)))
    return PowerLaw(math.exp(intercept), slope, slope - margin, slope + margin)


def local_slopes(sizes: Sequence[float], costs: Sequence[float]) -> list[float]:
    """The exponent between each size and the next. A drift in them shows a bend that one fit would hide."""
    return [math.log(costs[i + 1] / costs[i], sizes[i + 1] / sizes[i]) for i in range(len(sizes) - 1)]
