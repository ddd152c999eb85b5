"""Fits each claim to the measurements."""
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Optional

from plots.claims import CLAIMS, Claim
from plots.fitting import FEWEST_SIZES, PowerLaw, fit_power_law, local_slopes
from plots.quantities import nu
from plots.rows import group
from plots.runs import Run


@dataclass(frozen=True)
class Series:
    """Costs by increasing size."""

    runs: list[Run]
    sizes: list[int]
    costs: list[float]

    @property
    def slopes(self) -> list[float]:
        return local_slopes(self.sizes, self.costs)

    def from_size(self, least: int) -> "Series":
        """A short run may not get that far, and then gives its largest sizes."""
        first = min(sum(size < least for size in self.sizes), max(len(self.sizes) - FEWEST_SIZES, 0))
        return Series(self.runs[first:], self.sizes[first:], self.costs[first:])


@dataclass(frozen=True)
class Scaling:
    claim: Claim
    measure: str
    measured: Series
    fitted: Series
    law: PowerLaw


def series(runs: list[Run], size: Callable[[Run], int], cost: Callable[[Run], Optional[float]]) -> Series:
    """Of the runs that have a cost."""
    by_size = {size(run): (run, value) for run in runs if (value := cost(run))}
    sizes = sorted(by_size)
    return Series([by_size[at][0] for at in sizes], sizes, [by_size[at][1] for at in sizes])


def fit_scalings(runs: list[Run]) -> Iterator[Scaling]:
    """One for each claim and measure that has enough sizes."""
    timed = group(runs, lambda run: (run.workload.sweep, run.algorithm))
    for claim in CLAIMS:
        own = [run for run in timed.get((claim.sweep, claim.algorithm), []) if claim.nu in (None, nu(run))]
        for measure in claim.quantity.measures:
            measured = series(own, claim.axis.of, lambda run: claim.quantity.of(run, measure))
            fitted = measured.from_size(claim.fitted_from)
            if len(fitted.sizes) >= FEWEST_SIZES:
                yield Scaling(claim, measure, measured, fitted, fit_power_law(fitted.sizes, fitted.costs))


def decimals(value: float, places: int) -> str:
    """Never a negative zero."""
    return f"{round(value, places) + 0:.{places}f}"


def exponent_table(scalings: list[Scaling]) -> list[list[str]]:
    header = ("sweep algorithm measure degree_from degree_to exponent low high predicted local_slopes "
              "quantity against size_from size_to nu best_known")
    table = [header.split()]
    for scaling in scalings:
        claim, law, fitted = scaling.claim, scaling.law, scaling.fitted
        table.append([
            claim.sweep, claim.algorithm, claim.quantity.prefix + scaling.measure,
            str(fitted.runs[0].workload.degree), str(fitted.runs[-1].workload.degree),
            *(decimals(value, 3) for value in (law.exponent, law.low, law.high)),
            f"{claim.predicted:.4g}", " ".join(decimals(slope, 2) for slope in fitted.slopes),
            claim.quantity.name, claim.axis.name, str(fitted.sizes[0]), str(fitted.sizes[-1]),
            "" if claim.nu is None else f"{claim.nu:g}", f"{claim.best_known or claim.predicted:.4g}",
        ])
    return table
