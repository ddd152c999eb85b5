"""The limits and ticks of axes."""
import math
from collections.abc import Iterable
from dataclasses import replace

from plots.figures.panel import Axis, Curve
from plots.wording import count, raised

# Beyond the data on each side, as a part of their range.
MARGIN = 0.06


def power_label(digits: float, exponent: int, is_plain: bool) -> str:
    if is_plain:
        return f"{digits * 10.0**exponent:g}"
    return f"{digits:g}·10{raised(exponent)}".removeprefix("1·")


def logarithmic(label: str, values: Iterable[float], most_ticks: int = 6) -> Axis:
    logs = [math.log10(value) for value in values]
    room = max(MARGIN * (max(logs) - min(logs)), (0.5 - max(logs) + min(logs)) / 2)
    low, high = min(logs) - room, max(logs) + room
    powers = range(math.floor(low), math.ceil(high) + 1)
    for steps in ((1,), (1, 3), (1, 2, 5), (1, 1.5, 2, 3, 5, 7)):
        ticks = [(digits, power) for power in powers for digits in steps if low <= power + math.log10(digits) <= high]
        if len(ticks) >= min(3, most_ticks - 1):
            break
    is_plain = -2.5 < low and high < 4
    return Axis(label, 10**low, 10**high, [(digits * 10.0**power, power_label(digits, power, is_plain))
                                           for digits, power in ticks[::math.ceil(len(ticks) / most_ticks)]], True)


def linear(label: str, values: Iterable[float], most_ticks: int = 6) -> Axis:
    least, *_, most = sorted([*values] * 2)
    room = MARGIN * (most - least) or 0.5
    low, high = least - room, most + room
    unit = 10.0**math.floor(math.log10((high - low) / most_ticks))
    step = next(unit * factor for factor in (1, 2, 5, 10) if (high - low) / (unit * factor) <= most_ticks)
    ticks = (index * step for index in range(math.ceil(low / step), math.floor(high / step) + 1))
    return Axis(label, low, high, [(tick, f"{tick:g}".replace("-", "−")) for tick in ticks])


def at_sizes(label: str, sizes: Iterable[float], is_linear: bool = False) -> Axis:
    """Marked at the measured sizes, if those are short to write."""
    ticks = [(size, count(size)) for size in sorted(set(sizes))]
    axis = (linear if is_linear or ticks[0][0] <= 0 else logarithmic)(label, [size for size, _ in ticks])
    return replace(axis, ticks=ticks) if all(len(text) <= 4 for _, text in ticks) else axis


def categories(label: str, names: list[str], is_downwards: bool = False) -> Axis:
    """The first is at 0, or at the top."""
    places = range(len(names))
    return Axis(label, -0.55, len(names) - 0.45, list(zip(places, reversed(names) if is_downwards else names)))


def coordinates(curves: list[Curve], index: int) -> list[float]:
    return [point[index] for curve in curves for point in [*curve.points, *(end for bar in curve.bars for end in bar)]]
