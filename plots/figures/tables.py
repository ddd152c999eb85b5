"""What the algorithms that tabulate store, and what a point then costs."""
from collections.abc import Iterator

from plots.figures.panels import Panel, scaled, stacked
from plots.figures.style import Picture
from plots.quantities import DEGREE, ONE_POINT, VARIABLES
from plots.runs import Run, in_sweep

CELLS = Panel("cells of the largest table", lambda run: run.detail("table_cells"))
PRIME = Panel("largest prime", lambda run: run.detail("largest_prime"))
MEGABYTES = Panel("table (MB)", lambda run: run.detail("table_bytes") / 1e6)
OPERATIONS = Panel("operations per point", lambda run: ONE_POINT.of(run, "operations"))
TIME = Panel("time per point (µs)", lambda run: scaled(1e6, ONE_POINT.of(run, "seconds")))


def pictures(runs: list[Run]) -> Iterator[Picture]:
    yield from stacked(
        "multimodular-degree",
        "Table sizes of Kedlaya–Umans and both BGGKU variants against the degree, with the largest prime and the cost "
        "of a point. That cost is left out where the tables did not all fit in memory.",
        in_sweep(runs, "multimodular-degree"), DEGREE, [CELLS, PRIME, OPERATIONS, TIME])
    yield from stacked(
        "multimodular-variables",
        "The same against the number of variables, on which the prime-power variant's largest prime should not "
        "depend. The other two take nearly the same primes. "
        "A curve ends where its tables pass the memory limit or the budget.",
        in_sweep(runs, "multimodular-variables"), VARIABLES, [CELLS, PRIME, OPERATIONS, TIME], "linear")
    yield from stacked(
        "bgkm-versions",
        "What each form of BGKM stores and what a point then costs. Tables grow in steps, as their fields do.",
        in_sweep(runs, "bgkm-versions"), DEGREE, [MEGABYTES, OPERATIONS, TIME])
