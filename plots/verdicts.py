"""Judges a claim by the interval of the slope of log(measured / model)."""
from plots.fitting import PowerLaw

TOLERANCE = 0.1
CONFIRMED, BELOW, INCONCLUSIVE, CONTRADICTED = VERDICTS = ("confirmed", "below", "inconclusive", "contradicted")


def judge(excess: PowerLaw) -> str:
    if excess.low > TOLERANCE:
        return CONTRADICTED
    if excess.high < -TOLERANCE:
        return BELOW
    return CONFIRMED if -TOLERANCE <= excess.low and excess.high <= TOLERANCE else INCONCLUSIVE
