import math

import pytest

from plots.formulas import FormulaError
from plots.rows import Workload
from plots.sizes import SIZES, in_sizes, sizes_of
from plots.tests.synthetic import ROOT, read_table

JOB = Workload("mine", "GF(7)", variables=3, degree=7, terms=512, polynomials=1, points=1000)
# mpeval-sweep is tested on the same formulas.
SHARED = [(cells["formula"], cells["value"]) for cells in read_table(ROOT / "bench" / "tests" / "formulas.csv")]
OF_PYTHON = ["__import__(d)", "d.real", "d if n else n", "not d", "True", "(d, n)", "()", "max(d, n,)", "max(*d)",
             "log(^d)", "2 (d)", "d // 2", "2j", "1e999", "(-8)^0.5", "binomial(10^9, 10^8)", "(" * 5000, "-" * 5000]


@pytest.mark.parametrize("text, value", [*SHARED, *((text, "error") for text in OF_PYTHON)], ids=lambda text: text[:30])
def test_a_formula_has_its_value_or_is_refused(text, value):
    if value == "error":
        with pytest.raises(FormulaError):
            in_sizes(text)(sizes_of(JOB))
    else:
        assert in_sizes(text)(sizes_of(JOB)) == pytest.approx(float(value))


def test_a_characteristic_beyond_the_floats_has_a_logarithm():
    job = Workload("mine", "GF(2^4423-1)", 1, 1, 2, 1, 1, characteristic=2**4423 - 1)
    assert in_sizes("log(characteristic)")(sizes_of(job)) == pytest.approx(4423)


@pytest.mark.parametrize("ring, sizes", [
    ("GF(2^13)", (2, 13, 13)), ("GF(2^61-1)", (2**61 - 1, 1, 61)), ("GF(7)[a]/(a^4-11)", (7, 4, 4 * math.log2(7))),
    ("GF(256)", (None, None, None)),
])
def test_a_ring_that_was_stored_without_its_sizes_gets_them_from_its_name(ring, sizes):
    job = Workload("mine", ring, 1, 1, 2, 1, 1)
    assert tuple(SIZES[name](job) for name in ("characteristic", "ring_degree", "ring_bits")) == pytest.approx(sizes)
