"""What each algorithm's bound predicts for bench/harness/sweeps.cpp. An algorithm's main claim comes first."""
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Optional

from plots import reasons, theory
from plots.quantities import (DEGREE, EVALUATION, INPUT, LARGEST_PRIME, ONE_POINT, POINTS, PREPARATION, TABLE, TERMS,
                              VARIABLES, WHOLE_GRID, WHOLE_JOB, Axis, Quantity)
from plots.reasons import Reason
from plots.theory import BEST_OMEGA, BEST_OMEGA_2, CLASSICAL_OMEGA


@dataclass(frozen=True)
class Claim:
    """In this sweep, the algorithm's quantity grows as the axis to the predicted power."""

    algorithm: str
    sweep: str
    quantity: Quantity
    axis: Axis
    # With classical matrix products, and without logarithms.
    predicted: float
    # The least size in the fit. Below it, fixed costs or another method prevail.
    fitted_from: int = 0
    reasons: tuple[Reason, ...] = ()
    # Where faster matrix products would lower the prediction.
    best_known: Optional[float] = None
    # Takes only the workloads with terms^nu points.
    nu: Optional[float] = None

    @property
    def is_drawn(self) -> bool:
        """Whether it has a row in its algorithm's figure. The regimes have a figure of their own."""
        return self.nu is None


BOUNDS = {
    "horner": "N dⁿ operations. Against `terms`, the variables grow at d = 4, with as many points as terms.",
    "direct": "N dⁿ operations, as one matrix product.",
    "nusken-ziegler": "With classical products, dⁿ⁻¹ operations a point once N ≥ d, so d³ for d² points in two "
                      "variables. The paper's d^2.667 rests on the rectangular products of its day. In `regimes`, "
                      "N = (d²)^ν.",
    "yates": "N n log² d operations on a grid of N points with d nodes per variable.",
    "trimmed": "N operations on a trimmed grid of N points, times a polynomial in n and the nodes per variable: here "
               "their product. So it is linear where the variables grow, and not where the nodes do.",
    "amortized": "For fixed n, a polynomial takes nearly linear time in its terms and the points, after N^(3 − 2/n) "
                 "operations on the points. `regimes-one-off` includes those, with N = (d²)^ν.",
    "bgkm-curves": "A point reads about n d cells of a table. Building it takes d Pⁿ products for a field of P "
                   "elements, which is fixed in `bgkm-subfield`.",
    "bgkm-paper-curves": "(N + (a d n p)ⁿ) poly(a, d, n, p) over GF(pᵃ). In the code a point reads a n d cells, and a "
                         "cell takes d products to build.",
    "bgkm-derivatives": "(N + (a d p)ⁿ) 4ⁿ poly(a, d, n, p). Against `terms`, the variables grow at d = 2, where 4ⁿ "
                        "is terms².",
    "bgkm-descent": "At depth 1 a point reads about d cells for each of d points on its curve. Each of a cell's at "
                    "most dⁿ derivatives is a sum over at most dⁿ others, which is terms².",
    "kedlaya-umans": "About n d primes of size n d, each with a table of (n d)ⁿ cells that take d products each. A "
                     "point costs n for each prime.",
    "bggku-kakeya": "Tables of 4ⁿ dⁿ cells, free of the factor nⁿ, for each of n d degrees and about n d primes of "
                    "size n d². A point follows a curve through each prime's field, at 4ⁿ products a node.",
    "bggku-prime-powers": "Primes of size d, whatever n, so tables of 4ⁿ dⁿ cells times a logarithm to the n. A point "
                          "costs 4ⁿ for each of about d primes.",
}


def term_by_term(algorithm: str) -> Iterator[Claim]:
    yield Claim(algorithm, "bivariate", EVALUATION, DEGREE, 4, 128)
    yield Claim(algorithm, "trivariate", EVALUATION, DEGREE, 6, 16)
    yield Claim(algorithm, "points", EVALUATION, POINTS, 1, 4096)
    yield Claim(algorithm, "variables", EVALUATION, TERMS, 2, 4096)


def nusken_ziegler() -> Iterator[Claim]:
    name, why = "nusken-ziegler", (reasons.COMPOSITION,)
    for sweep, n, least in (("bivariate", 2, 128), ("trivariate", 3, 16)):
        best = n * theory.rectangular_nusken_ziegler(n, BEST_OMEGA_2)
        yield Claim(name, sweep, EVALUATION, DEGREE, 2 * n - 1, least, why, best)
    yield Claim(name, "points", EVALUATION, POINTS, 1, 4096, why)
    yield Claim(name, "variables", EVALUATION, TERMS, 2, 4096, why, BEST_OMEGA_2 / 2)
    for nu in (0.25, 0.5, 0.75, 1, 1.25, 1.5):
        ours, best = (theory.nusken_ziegler(2, omega).eta(nu) for omega in (CLASSICAL_OMEGA, BEST_OMEGA))
        yield Claim(name, "regimes", WHOLE_JOB, INPUT, ours, 0, why, best if best < ours else None, nu)


def grids() -> Iterator[Claim]:
    yield Claim("yates", "grid-degree", EVALUATION, DEGREE, 2, 128, (reasons.TREE,))
    yield Claim("yates", "grid-points", EVALUATION, POINTS, 1, 32768)
    yield Claim("yates", "grid-variables", EVALUATION, POINTS, 1, 4**8, (reasons.PASSES,))
    yield Claim("yates", "trimmed-variables", EVALUATION, WHOLE_GRID, 1, 4**8, (reasons.PASSES,))
    yield Claim("trimmed", "trimmed-variables", EVALUATION, POINTS, 1, 1000)
    yield Claim("trimmed", "grid-degree", EVALUATION, DEGREE, 3, 256, (reasons.PANELS,))
    yield Claim("trimmed", "grid-points", EVALUATION, POINTS, 4 / 3, 32768)
    yield Claim("trimmed", "grid-variables", EVALUATION, POINTS, 1, 4**9, (reasons.PASSES,))


def amortized() -> Iterator[Claim]:
    name = "amortized"
    yield Claim(name, "shared-bivariate", EVALUATION, POINTS, 1, 128, (reasons.REMAINDERS,))
    yield Claim(name, "shared-bivariate", PREPARATION, POINTS, 1 / theory.theta(2, CLASSICAL_OMEGA), 512,
                (reasons.BASES,), 1 / theory.theta(2, BEST_OMEGA))
    yield Claim(name, "shared-degree", EVALUATION, DEGREE, 2, 128)
    yield Claim(name, "shared-variables", EVALUATION, TERMS, 1, 0, (reasons.PACKING,))
    for nu in (0.5, 1):
        ours, best = (theory.amortized(2, omega).eta(nu) for omega in (CLASSICAL_OMEGA, BEST_OMEGA))
        yield Claim(name, "regimes-one-off", WHOLE_JOB, INPUT, ours, 0, (reasons.CHUNKS,),
                    best if best < ours else None, nu)


def bgkm() -> Iterator[Claim]:
    cells, coordinates = (reasons.CURVE_CELLS,), (reasons.CURVE_CELLS_AND_COORDINATES,)
    for name, sweep, point, table, why, axis, growth, why_growth in (
        ("bgkm-curves", "bgkm-subfield", 1, 1, cells, VARIABLES, 1, coordinates),
        ("bgkm-paper-curves", "bgkm-degree", 1, 3, cells, VARIABLES, 1, coordinates),
        ("bgkm-derivatives", "bgkm-degree", 1, 3, cells, TERMS, 2, (reasons.FEW_DERIVATIVES,)),
        ("bgkm-descent", "bgkm-degree", 2, 3, (reasons.DESCENT_CELLS,), TERMS, 2, ()),
    ):
        yield Claim(name, sweep, ONE_POINT, DEGREE, point, 8, why)
        yield Claim(name, sweep, PREPARATION, DEGREE, table, 8, (reasons.FIELD_STEPS,))
        yield Claim(name, "bgkm-points", EVALUATION, POINTS, 1)
        yield Claim(name, "bgkm-variables", ONE_POINT, axis, growth, 0, why_growth)


def multimodular() -> Iterator[Claim]:
    for name, point, why, tables, why_tables, axis, why_growth, prime in (
        ("kedlaya-umans", 1, reasons.PRIMES, 4, reasons.PRIME_TABLES, VARIABLES, reasons.LOOKUPS, 1),
        ("bggku-kakeya", 4, reasons.KAKEYA_CURVES, 5, reasons.KAKEYA_TABLES, TERMS, reasons.KAKEYA_DERIVATIVES, 1),
        ("bggku-prime-powers", 1, reasons.PRIMES, 4, reasons.PRIME_TABLES, TERMS, reasons.TAYLOR_SUMS, 0),
    ):
        # The budget stops the Kakeya variant early.
        least = 3 if name == "bggku-kakeya" else 9
        yield Claim(name, "multimodular-bivariate", ONE_POINT, DEGREE, point, least, (why,))
        yield Claim(name, "multimodular-bivariate", PREPARATION, DEGREE, tables, least, (why_tables,))
        yield Claim(name, "multimodular-bivariate", TABLE, DEGREE, 2, least)
        yield Claim(name, "multimodular-points", EVALUATION, POINTS, 1)
        yield Claim(name, "multimodular-variables", ONE_POINT, axis, 2, 0, (why_growth,))
        yield Claim(name, "multimodular-variables", LARGEST_PRIME, VARIABLES, prime, 2 if prime else 3,
                    (reasons.VALUE_BITS,))


def peers() -> Iterator[Claim]:
    yield Claim("flint-mpoly", "bivariate", EVALUATION, DEGREE, 4, 128, (reasons.FLINT_POWERS,))
    yield Claim("flint-matrix", "bivariate", EVALUATION, DEGREE, 4, 128, (reasons.STRASSEN, reasons.POWER_TABLES))
    yield Claim("flint-rows", "bivariate", EVALUATION, DEGREE, 3, 128, (reasons.FLINT_ROWS,))
    yield Claim("flint-compose", "bivariate", EVALUATION, DEGREE, 3, 128,
                (reasons.FLINT_TRANSFORMS, reasons.FLINT_STEPS))
    yield Claim("ntl-matrix", "bivariate", EVALUATION, DEGREE, 4, 128, (reasons.POWER_TABLES,))


CLAIMS = [*term_by_term("horner"), *term_by_term("direct"), *nusken_ziegler(), *grids(), *amortized(), *bgkm(),
          *multimodular(), *peers()]
