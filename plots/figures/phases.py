"""The cost of preparing against that of a query."""
from collections.abc import Iterator

from plots.figures.panels import Panel, scaled, stacked
from plots.figures.style import Picture
from plots.quantities import DEGREE, ONE_POINT, POINTS, PREPARATION
from plots.runs import Run, in_sweep

PREPARING = Panel("time to prepare (s)", lambda run: PREPARATION.of(run, "seconds"))
POINT = Panel("time per point (µs)", lambda run: scaled(1e6, ONE_POINT.of(run, "seconds")))
POLYNOMIAL = Panel("time per polynomial (s)", lambda run: run.evaluate("seconds"))
COUNTED = Panel("operations per point", lambda run: ONE_POINT.of(run, "operations"))


def pictures(runs: list[Run]) -> Iterator[Picture]:
    yield from stacked(
        "phases-shared-points",
        "Preparing once from N points, against evaluating each polynomial of about N terms there. `direct` has "
        "nothing to prepare from points, and its preparation is that of one polynomial.",
        in_sweep(runs, "shared-bivariate"), POINTS, [PREPARING, POLYNOMIAL, COUNTED])
    yield from stacked(
        "phases-bgkm",
        "Tabulating a polynomial once on a subfield's grid, against the cost of each point afterwards.",
        in_sweep(runs, "bgkm-subfield"), DEGREE, [PREPARING, POINT, COUNTED])
    yield from stacked(
        "phases-multimodular",
        "Tabulating a polynomial once modulo small primes, against the cost of each point afterwards. An operation "
        "on a table is slower than one in a matrix product, so the curves cross sooner in operations than in time.",
        in_sweep(runs, "multimodular-bivariate"), DEGREE, [PREPARING, POINT, COUNTED])
