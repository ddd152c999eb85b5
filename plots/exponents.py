"""Fitted exponents beside predicted ones.

An exponent is that of d, the number of coefficients per variable, in the cost of evaluating at as many points as
there are terms. Rows with fewer points are scaled up to that many.
"""
from collections.abc import Iterator
from dataclasses import dataclass

from plots.fitting import FEWEST_SIZES, PowerLaw, fit_power_law, local_slopes
from plots.rows import Row, group

# The sweeps that are fitted, and the least d in each fit. Below it, costs per point that do not grow with the number of
# terms outweigh the leading one.
FITTED_FROM = {"bivariate": 128}

# Nüsken and Ziegler's bound is d^(1 + w/2), where m^w is the cost of an m x m by m x m^2 matrix product. All products
# here are classical, with w = 4. Logarithmic factors are left out.
PREDICTED = {
    "bivariate": {
        "horner": 4,
        "direct": 4,
        "nusken-ziegler": 3,
        "flint-mpoly": 4,
        "flint-matrix": 4,
        "flint-rows": 3,
        "flint-compose": 3,
        "ntl-matrix": 4,
    }
}


@dataclass(frozen=True)
class Scaling:
    sweep: str
    algorithm: str
    measure: str
    sizes: list[int]
    law: PowerLaw
    slopes: list[float]


def fit_scalings(rows: list[Row]) -> Iterator[Scaling]:
    """One for each algorithm and measure that has enough sizes."""
    fitted = (
        row for row in rows
        if row.phase == "evaluate" and row.workload.sweep in FITTED_FROM
        and row.workload.degree + 1 >= FITTED_FROM[row.workload.sweep]
    )
    for (sweep, algorithm), series in group(fitted, lambda row: (row.workload.sweep, row.algorithm)).items():
        for measure in ("seconds", "operations"):
            cost_at = {
                row.workload.degree + 1: cost * row.workload.terms for row in series if (cost := row.per_point(measure))
            }
            if len(cost_at) >= FEWEST_SIZES:
                sizes = sorted(cost_at)
                costs = [cost_at[size] for size in sizes]
                yield Scaling(sweep, algorithm, measure, sizes, fit_power_law(sizes, costs), local_slopes(sizes, costs))


def exponent_table(scalings: list[Scaling]) -> list[list[str]]:
    table = ["sweep algorithm measure degree_from degree_to exponent low high predicted local_slopes".split()]
    for scaling in scalings:
        law = scaling.law
        table.append([
            scaling.sweep,
            scaling.algorithm,
            scaling.measure,
            *(str(size - 1) for size in (scaling.sizes[0], scaling.sizes[-1])),
            *(f"{value:.3f}" for value in (law.exponent, law.low, law.high)),
            str(PREDICTED.get(scaling.sweep, {}).get(scaling.algorithm, "")),
            " ".join(f"{slope:.2f}" for slope in scaling.slopes),
        ])
    return table
