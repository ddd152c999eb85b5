"""Why a measured exponent may differ from a bound's. Each reason is a finer model of the cost, which can be tested."""
import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Optional

from plots.runs import Run


@dataclass(frozen=True)
class Reason:
    text: str
    # Up to a constant factor, from the sizes and from what the algorithm reported. None or 0 where it does not apply.
    model: Callable[[Run], Optional[float]]
    # The sweep whose runs the model takes, if it is not the claim's own.
    sweep: str = ""


def log(size: float) -> float:
    return math.log2(max(size, 2))


def field_degrees(run: Run) -> list[int]:
    """Of BGKM's fields in characteristic 2: the ring, and then each level's small field."""
    return [int(degree) for degree in re.findall(r"GF\(2\^(\d+)\)", run.evaluation.reported("fields"))]


def composition(run: Run) -> float:
    """Operations of nusken-ziegler, with the lanes that hold no point."""
    block = max(run.detail("block_size"), 1)
    steps = run.detail("baby_steps") + run.detail("giant_steps")
    per_point = 2 * run.workload.terms / min(block, run.d) + 3 * steps * (log(block) + 1) + 5 * log(block) ** 2
    return run.detail("blocks") * block * per_point + (run.prepare("operations") or 0)


COMPOSITION = Reason(
    "The bound is that of the matrix products. At these sizes much of the work is still in lower terms: six transforms "
    "for each baby and giant step, and the subproduct trees, on at least 16 blocks.", composition)

TREE = Reason(
    "Each line goes down a subproduct tree, at three transforms a level after a division at the root, so a point "
    "costs about log d (log d + 8).", lambda run: run.workload.points * log(run.d) * (log(run.d) + 8))
PASSES = Reason(
    "There is a pass over the grid for each variable, so the cost is N n, where n grows as log N.",
    lambda run: run.workload.points * run.workload.variables)
PANELS = Reason(
    "A triangle is multiplied in panels of 256 rows, with the zeros that fall within them, so a point costs d + 256.",
    lambda run: run.workload.points * (run.d + 256))

REMAINDERS = Reason(
    "The bound hides logarithms: the remainders have N log N terms on each of log N levels, and a relaxed division "
    "costs log² N a term. The model takes the terms that were counted, times log² N.",
    lambda run: run.detail("remainder_terms") * log(run.workload.points) ** 2)
BASES = Reason(
    "The bound hides logarithms: a node has a basis for each of about log N weights, and each takes log N levels of "
    "matrix products, so the cost is N² log² N.", lambda run: (run.workload.points * log(run.workload.points)) ** 2)
PACKING = Reason(
    "The bound is for fixed n. The remainders grow by a logarithm with each variable, and packing leaves about n! "
    "slots a term. The model takes the terms that were counted, times n! log² N.",
    lambda run: (REMAINDERS.model(run) or 0) * math.factorial(run.workload.variables))
CHUNKS = Reason(
    "Each chunk of M points divides the whole polynomial, and a relaxed division costs log² M a term.",
    lambda run: run.detail("trees") * run.workload.terms * log(run.workload.points / max(run.detail("trees"), 1)) ** 2)

CURVE_CELLS = Reason(
    "The cells that a point reads grow with d − 1, not with d, and each costs the same.",
    lambda run: run.detail("cells_per_point"))
CURVE_CELLS_AND_COORDINATES = Reason(
    "A cell of a table for GF(2ᵃ) has a components, and its place has n coordinates. The model takes the cells that a "
    "point reads, times a + n.",
    lambda run: run.detail("cells_per_point") * (run.workload.variables + sum(field_degrees(run)[:1])))
DESCENT_CELLS = Reason(
    "The first small field's degree b grows as log d. It is the degree of the second curves, and the number of "
    "components in a cell. The model takes the cells that a point reads, times b.",
    lambda run: run.detail("cells_per_point") * sum(field_degrees(run)[1:2]))
FEW_DERIVATIVES = Reason(
    "The bound allows 4ⁿ derivatives, but at d = 2 all but 2ⁿ vanish. The model takes the cells that a point reads, "
    "at one unit for each derivative and about four for each of the n conditions that a cell gives.",
    lambda run: run.detail("cells_per_point") * (run.detail("derivatives") + 4 * run.detail("multiplicity")))


def axis_by_axis(run: Run) -> float:
    """Products that tabulate every derivative on a grid."""
    n = run.workload.variables
    side = math.pow(run.detail("table_cells"), 1 / n)
    return run.detail("derivatives") * sum(side**k * math.pow(run.d, n - k + 1) for k in range(1, n + 1))


FIELD_STEPS = Reason(
    "The table is built an axis at a time on the P elements of a field, and P moves in powers of two. The model is "
    "the sum of Pᵏ dⁿ⁻ᵏ⁺¹ over the axes k, with the P that was taken.", axis_by_axis)

PRIMES = Reason(
    "A point costs the same for each prime, and the primes up to P number only P / ln P. The model takes the primes "
    "that were used.", lambda run: run.detail("primes"))
PRIME_TABLES = Reason(
    "The primes up to P number only P / ln P, and the table of each takes about d Pⁿ products. The model takes the "
    "primes that were used.",
    lambda run: run.detail("primes") * run.d * math.pow(run.detail("largest_prime"), run.workload.variables))
VALUE_BITS = Reason(
    "The primes must cover a lifted value, which has n (d − 1) + 1 factors of the modulus' size, not n (d − 1).",
    lambda run: run.workload.variables * run.workload.degree + 1)
LOOKUPS = Reason(
    "A point costs n + 3 for each prime, and the primes up to P number only P / ln P. The model takes the primes that "
    "were used.", lambda run: run.detail("primes") * (run.workload.variables + 3))
TAYLOR_SUMS = Reason(
    "The bound allows 4ⁿ derivatives, but at d = 2 all but 2ⁿ vanish, and each prime also costs a point 3n + 2.",
    lambda run: run.detail("primes") * (run.workload.terms + 3 * run.workload.variables + 1))
KAKEYA_CURVES = Reason(
    "For each prime, a point's curve through the whole field is expanded at n² products a node, and then read for "
    "each degree's table. Primes thin out as 1 / ln P; the model takes the primes and tables that were used.",
    lambda run: run.detail("largest_prime") * (run.detail("tables") + run.workload.variables**2 * run.detail("primes")))
KAKEYA_TABLES = Reason(
    "There is a table of about dⁿ⁺¹ products for each prime and degree, and primes thin out as 1 / ln P. The model "
    "takes the tables that were built.",
    lambda run: run.detail("tables") * math.pow(run.d, run.workload.variables + 1))


def kakeya_series(run: Run) -> float:
    """At d = 2, a component of degree k has series of about k + 1 terms."""
    n = run.workload.variables
    lengths = (min(degree + 1, n) for degree in range(n + 1))
    products = sum(n * length + sum(math.comb(n, order) * math.comb(length - order + 1, 2) for order in range(length))
                   for length in lengths)
    return run.detail("primes") * run.detail("largest_prime") * products


KAKEYA_DERIVATIVES = Reason(
    "The bound allows 4ⁿ derivatives, but at d = 2 all but 2ⁿ vanish. The model counts the products of series for "
    "those that remain, over all primes and degrees.", kakeya_series)


def univariate_evaluations(power: float) -> Callable[[Run], Optional[float]]:
    """The time that FLINT took to evaluate a fixed number of rows at d points, times d^power."""
    return lambda run: (run.evaluate("seconds") or 0) * math.pow(run.d, power) if run.algorithm == "flint-rows" else 0


FLINT_ROWS = Reason(
    "The recipe makes d² fast univariate evaluations of length d, and the prediction takes each to be linear. FLINT's "
    "is far from that at these lengths, since it divides anew at every node, and by the schoolbook at the short ones. "
    "The model takes its time from `long-rows`, whose slope falls as the rows grow.",
    univariate_evaluations(2), "long-rows")
FLINT_STEPS = Reason(
    "The time is mostly in d √d modular products and d subproduct trees of length d, and not yet in the matrix "
    "product. FLINT's arithmetic is far from linear at these lengths; the model takes its time from `long-rows`.",
    univariate_evaluations(1.5), "long-rows")
FLINT_TRANSFORMS = Reason(
    "The bound is that of the matrix product, 2d a point. The 2√d modular products of a block, at about nine "
    "transforms each, still cost more: 18 √d log d a point.",
    lambda run: run.workload.points * (2 * run.d + 18 * math.sqrt(run.d) * log(run.d)))
FLINT_POWERS = Reason(
    "Each term's powers are computed anew by squaring, which costs log d.",
    lambda run: run.workload.points * run.workload.terms * log(run.d))
STRASSEN = Reason(
    "FLINT multiplies large matrices by Strassen's method, whose exponent is log₂ 7, and not 3.",
    lambda run: run.workload.points * math.pow(run.d, math.log2(7) - 1))
POWER_TABLES = Reason(
    "The 2d powers of each point are still a part of the time. The model takes one to cost as much as 16 terms of the "
    "matrix product.", lambda run: run.workload.points * (run.workload.terms + 32 * run.d))


def likely_cause(first: Run, last: Run, is_slower: bool) -> str:
    """Why the time of an operation drifts between two runs. No model tests these."""
    if not is_slower:
        if first.detail("table_bytes") == last.detail("table_bytes") > 1e6:
            return "most of the time goes to the table's memory, whose size stays the same"
        return "longer arrays spread the set-up and fill the vector kernels"
    if any(before <= 8 < after for before, after in zip(field_degrees(first), field_degrees(last))):
        return "a small field passes 256 elements, and leaves the kernels for bytes"
    before, after = (run.evaluation.peak_bytes or 0 for run in (first, last))
    if after > max(4 * before, 2e6):
        return f"the memory in use reaches {after / 1e6:.0f} MB, and outgrows a cache"
    return ""
