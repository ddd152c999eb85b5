import math
import random

import pytest

from plots.fitting import fit_power_law, local_slopes

SIZES = [128, 256, 512, 1024, 2048]


@pytest.mark.parametrize("exponent", [0.5, 2.667, 4])
def test_an_exact_law_is_recovered(exponent):
    law = fit_power_law(SIZES, [[3e-9 * size**exponent] for size in SIZES])
    assert (law.low, law.exponent, law.high) == pytest.approx([exponent] * 3, abs=1e-6)
    assert law(100) == pytest.approx(3e-9 * 100**exponent)


@pytest.mark.parametrize("seeds, of_a_size, of_a_seed, most", [(1, 0, 0.2, 0.965), (3, 0.2, 0.02, 0.965),
                                                               (3, 0, 0.2, 1)])
def test_the_interval_holds_the_true_exponent_95_times_in_100(seeds, of_a_size, of_a_seed, most):
    generator = random.Random(1)

    def costs(size):
        mean = size**3 * generator.lognormvariate(0, of_a_size)
        return [mean * generator.lognormvariate(0, of_a_seed) for _ in range(seeds)]

    laws = [fit_power_law(SIZES, list(map(costs, SIZES))) for _ in range(2000)]
    assert 0.935 <= sum(law.low <= 3 <= law.high for law in laws) / len(laws) <= most


def test_a_count_that_each_seed_repeats_has_the_interval_of_one():
    counts = [size**2 * math.log(size) for size in SIZES]
    once, thrice = (fit_power_law(SIZES, [[count] * seeds for count in counts]) for seeds in (1, 3))
    assert thrice.margin == pytest.approx(once.margin) and once.margin > 0.01


def test_means_on_a_line_do_not_hide_the_noise_of_the_seeds():
    law = fit_power_law(SIZES, [[size**2 * math.e, size**2 / math.e] for size in SIZES])
    # A mean has variance 1, and Student's quantile for three degrees of freedom is 3.182.
    assert law.margin == pytest.approx(3.182 / math.sqrt(10) / math.log(2), rel=1e-3)


def test_local_slopes_show_a_logarithmic_factor():
    slopes = local_slopes(SIZES, [size**2 * math.log2(size) for size in SIZES])
    assert slopes == pytest.approx([2 + math.log2((bits + 1) / bits) for bits in range(7, 11)])


@pytest.mark.parametrize("sizes, costs, cause", [([2, 4, 4], [1, 2, 3], "sizes"), ([2, 4, 8], [1, 0, 3], "positive")])
def test_too_little_data_is_refused(sizes, costs, cause):
    with pytest.raises(ValueError, match=cause):
        fit_power_law(sizes, [[cost] for cost in costs])
