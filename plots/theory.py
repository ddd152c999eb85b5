"""The cost bounds in van der Hoeven and Lecerf, "Faster multi-point evaluation over any field".

For n variables, total degree d and N points, nu is log N / log d^n. A bound is given as the exponent of d^n in the
cost, up to logarithms; eta() turns it into the exponent of the input's size, max(N, d^n), which the paper draws.
"""
from collections.abc import Callable
from dataclasses import dataclass
from typing import Optional

# An m x m matrix product costs m^omega, and one of m x m by m x m^2 costs m^omega_2.
CLASSICAL_OMEGA = 3.0
CLASSICAL_OMEGA_2 = 4.0
# The best bounds that the paper quotes.
BEST_OMEGA = 2.371552
BEST_OMEGA_2 = 3.250385


@dataclass(frozen=True)
class Bound:
    cost: Callable[[float], float]
    # The values of nu at which the cost changes slope.
    corners: tuple[float, ...]

    def eta(self, nu: float) -> float:
        return self.cost(nu) / max(1, nu)


def linear_until(nu: float) -> Bound:
    """The cost of solving the job in chunks, each of the most points that take linear time."""
    return Bound(lambda other: max(1, other + 1 - nu), (nu,))


def theta(variables: int, omega: float) -> float:
    """Preparing for M points costs M^(1/theta) (Section 3.5)."""
    return variables / ((variables - 1) * omega + 1)


def naive() -> Bound:
    return linear_until(0)


def deterministic_bivariate() -> Bound:
    return linear_until(1 / 2)


def amortized(variables: int, omega: float) -> Bound:
    """Section 3.6."""
    return linear_until(theta(variables, omega))


def sliced(variables: int, omega: float) -> Bound:
    """Section 3.7: the amortized method without the last variable."""
    return linear_until(theta(variables - 1, omega))


def nusken_ziegler(variables: int, omega: float) -> Bound:
    """Section 2.2, with square matrix products."""
    first, second = 1 / variables, (variables + 1) / (2 * variables)

    def cost(nu: float) -> float:
        return 1 + (omega - 2) * (min(max(nu, first), second) - first) + max(nu - second, 0)

    return Bound(cost, (first, second))


def rectangular_nusken_ziegler(variables: int, omega_2: float) -> float:
    """Nüsken and Ziegler's own eta, at nu = 1."""
    return ((variables - 1) * omega_2 / 2 + 1) / variables


def crossing(one: Bound, other: Bound) -> Optional[float]:
    """The least nu at which the bound that was strictly lower becomes strictly higher, if there is one."""
    corners = sorted({*one.corners, *other.corners})
    gaps = [(nu, gap) for nu in corners if abs(gap := one.cost(nu) - other.cost(nu)) > 1e-12]
    for (left, before), (right, after) in zip(gaps, gaps[1:]):
        if before * after < 0:
            return left + (right - left) * before / (before - after)
    return None
