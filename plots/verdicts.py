"""Says whether a fitted exponent is the predicted one, and if not, why.

A reason is given only where the measurements bear it out, so the text stays true when they are made again.
"""
import math
from dataclasses import dataclass
from typing import Optional

from plots.exponents import Scaling, decimals, series
from plots.fitting import FEWEST_SIZES, fit_power_law
from plots.reasons import Reason, likely_cause
from plots.runs import Run, in_sweep
from plots.wording import three_digits

TOLERANCE = 0.1
# A model must come within the tolerance, or leave no more than this part of the gap.
LARGEST_REST = 1 / 3
UNEXPLAINED = "Not explained."


@dataclass(frozen=True)
class Verdict:
    agrees: bool
    text: str = ""


def model_exponent(reason: Reason, scaling: Scaling, runs: list[Run]) -> Optional[float]:
    """Over the same sizes as the measurements. None if the model lacks one of them."""
    fitted = scaling.fitted
    sources = in_sweep(runs, reason.sweep) if reason.sweep else fitted.runs
    model = series([run for run in sources if scaling.claim.axis.of(run) in fitted.sizes],
                   scaling.claim.axis.of, reason.model)
    if model.sizes != fitted.sizes or len(model.sizes) < FEWEST_SIZES:
        return None
    return fit_power_law(model.sizes, model.costs).exponent


def by_model(scaling: Scaling, runs: list[Run]) -> Optional[str]:
    measured = scaling.law.exponent
    allowed = max(TOLERANCE, LARGEST_REST * abs(measured - scaling.claim.predicted))
    for reason in scaling.claim.reasons:
        exponent = model_exponent(reason, scaling, runs)
        if exponent is not None and abs(exponent - measured) <= allowed:
            return f"{reason.text} That gives {decimals(exponent, 2)}."
    return None


def by_operations(seconds: Scaling) -> str:
    """For a time whose exponent is not that of the count. Only the drift is measured, and not its cause."""
    first, last = ends = [seconds.fitted.runs[end] for end in (0, -1)]
    quantity = seconds.claim.quantity
    before, after = (1e9 * (quantity.of(run, "seconds") or 0) / (quantity.of(run, "operations") or math.inf)
                     for run in ends)
    text = f"An operation takes {three_digits(before)} ns at the first size and {three_digits(after)} at the last"
    cause = likely_cause(first, last, after > before)
    return f"{text}, probably since {cause}." if cause else f"{text}."


def judge(scaling: Scaling, operations: Optional[Scaling], runs: list[Run]) -> Verdict:
    """`operations` is the same claim's fit to the count, where this one is to the time."""
    law = scaling.law
    if abs(law.exponent - scaling.claim.predicted) <= TOLERANCE:
        return Verdict(True)
    if operations is not None:
        follows = abs(law.exponent - operations.law.exponent) <= TOLERANCE
        return Verdict(False, "They follow the operations." if follows else by_operations(scaling))
    if text := by_model(scaling, runs):
        return Verdict(False, text)
    if law.low <= scaling.claim.predicted <= law.high:
        return Verdict(False, "The interval holds the prediction, but is too wide to confirm it.")
    return Verdict(False, UNEXPLAINED)
