"""Trimmed grids against the whole grids around them."""
from collections.abc import Iterator

from plots.figures.panels import Panel, scaled, stacked
from plots.figures.style import Picture
from plots.quantities import VARIABLES, Axis
from plots.runs import Run, in_sweep

TOTAL_DEGREE = Axis("total degree", "total degree", lambda run: run.workload.total_degree)
PANELS = [
    Panel("operations", lambda run: run.evaluate("operations")),
    Panel("time (s)", lambda run: run.evaluate("seconds")),
    Panel("time per point (µs)", lambda run: scaled(1e6, run.per_point("seconds"))),
]


def pictures(runs: list[Run]) -> Iterator[Picture]:
    yield from stacked(
        "trimmed-degree",
        "A grid trimmed to a total degree: `trimmed` works on its points alone, and `yates` on the whole grid around "
        "them. At the right the two grids are the same, and `yates` no longer has to place terms and pick points.",
        in_sweep(runs, "trimmed-degree"), TOTAL_DEGREE, PANELS, "linear")
    yield from stacked(
        "trimmed-variables",
        "At a fixed total degree the trimmed grid grows as a power of the variables and the whole grid exponentially, "
        "until `yates` passes the memory limit or the budget.",
        in_sweep(runs, "trimmed-variables"), VARIABLES, PANELS)
