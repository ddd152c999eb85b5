import pytest

from plots import theory
from plots.theory import BEST_OMEGA, BEST_OMEGA_2

OMEGAS = [2, 2.2, BEST_OMEGA, 2.807, 3]
NUS = [step / 40 for step in range(121)]


def test_the_quoted_exponents():
    assert theory.amortized(2, BEST_OMEGA).eta(1) == pytest.approx(1.406801, abs=1e-6)
    assert theory.sliced(3, BEST_OMEGA).eta(1) == pytest.approx(1.406801, abs=1e-6)
    assert theory.rectangular_nusken_ziegler(3, BEST_OMEGA_2) == pytest.approx(1.416795, abs=1e-6)


def test_slices_beat_rectangular_products_for_three_variables_and_from_seven():
    wins = [n for n in range(3, 200)
            if theory.sliced(n, BEST_OMEGA).eta(1) < theory.rectangular_nusken_ziegler(n, BEST_OMEGA_2)]
    assert wins == [3, *range(7, 200)]


def test_chunks_beat_square_products_from_four_variables():
    wins = [n for n in range(2, 30)
            if theory.amortized(n, BEST_OMEGA).eta(1) < theory.nusken_ziegler(n, BEST_OMEGA).eta(1)]
    assert wins == list(range(4, 30))


@pytest.mark.parametrize("omega", OMEGAS)
@pytest.mark.parametrize("n", [2, 3, 4, 9])
def test_the_corners_of_nusken_ziegler(n, omega):
    bound = theory.nusken_ziegler(n, omega)
    assert bound.corners == pytest.approx([1 / n, (n + 1) / (2 * n)])
    assert [bound.eta(nu) for nu in (0, *bound.corners, 1)] == pytest.approx(
        [1, 1, omega / 2 - (omega - 2) / (2 * n), (omega + 1) / 2 - (omega - 1) / (2 * n)])
    assert bound.eta(2) == pytest.approx(1 + (n - 1) * (omega - 1) / (4 * n))


@pytest.mark.parametrize("omega", OMEGAS)
def test_the_corners_of_the_amortized_method(omega):
    for bound in (theory.amortized(2, omega), theory.sliced(3, omega)):
        assert bound.corners == pytest.approx([2 / (omega + 1)])
        assert [bound.eta(bound.corners[0]), bound.eta(1)] == pytest.approx([1, 2 * omega / (omega + 1)])


def test_where_the_bivariate_bounds_cross():
    def crossing(omega):
        return theory.crossing(theory.amortized(2, omega), theory.nusken_ziegler(2, omega))

    assert crossing(BEST_OMEGA) == pytest.approx(0.648300, abs=1e-6)
    assert crossing(2.807) == pytest.approx(4.807 / 7.614)
    assert crossing(3) is None


@pytest.mark.parametrize("one, other", [
    (theory.deterministic_bivariate(), theory.nusken_ziegler(2, 3)),
    (theory.sliced(3, 2), theory.nusken_ziegler(3, 2)),
])
def test_bounds_meet_at_the_ends_of_omegas_range(one, other):
    assert list(map(one.eta, NUS)) == pytest.approx(list(map(other.eta, NUS)))


def test_classical_rectangular_products_gain_nothing():
    assert theory.rectangular_nusken_ziegler(3, 4) == pytest.approx(theory.nusken_ziegler(3, 3).eta(1))
    assert theory.naive().eta(1) == 2
