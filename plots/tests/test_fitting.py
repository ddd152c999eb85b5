import math
import random

import pytest

from plots.fitting import fit_power_law, local_slopes

SIZES = [128, 256, 512, 1024, 2048]


@pytest.mark.parametrize("exponent", [0.5, 2.667, 4])
def test_an_exact_law_is_recovered(exponent):
    law = fit_power_law(SIZES, [3e-9 * size**exponent for size in SIZES])
    assert (law.low, law.exponent, law.high) == pytest.approx([exponent] * 3, abs=1e-6)
    assert law(100) == pytest.approx(3e-9 * 100**exponent)


def test_the_interval_holds_the_true_exponent_95_times_in_100():
    generator = random.Random(1)
    trials = 2000
    laws = [fit_power_law(SIZES, [size**3 * generator.lognormvariate(0, 0.2) for size in SIZES]) for _ in range(trials)]
    assert sum(law.low <= 3 <= law.high for law in laws) / trials == pytest.approx(0.95, abs=0.015)


def test_local_slopes_show_a_logarithmic_factor():
    slopes = local_slopes(SIZES, [size**2 * math.log2(size) for size in SIZES])
    assert slopes == pytest.approx([2 + math.log2((bits + 1) / bits) for bits in range(7, 11)])


@pytest.mark.parametrize("sizes, costs, cause", [([2, 4, 4], [1, 2, 3], "sizes"), ([2, 4, 8], [1, 0, 3], "positive")])
def test_too_little_data_is_refused(sizes, costs, cause):
    with pytest.raises(ValueError, match=cause):
        fit_power_law(sizes, costs)
