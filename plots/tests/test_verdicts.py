import math

import pytest

from plots.exponents import fit_scalings
from plots.rows import read_sweeps
from plots.runs import timed_runs
from plots.tests.synthetic import line, write_sweep
from plots.verdicts import UNEXPLAINED, judge

SIZES = [128, 256, 512, 1024, 2048]


def verdicts(folder, lines):
    runs = timed_runs(read_sweeps(write_sweep(folder, lines)))
    fits = {scaling.measure: scaling for scaling in fit_scalings(runs)}
    return {measure: judge(fit, fits.get("operations") if measure == "seconds" else None, runs)
            for measure, fit in fits.items()}


def test_the_predicted_exponent_needs_no_reason(tmp_path):
    judged = verdicts(tmp_path, [line("direct", d, 1, d**2.05, d**2) for d in SIZES])
    assert [(verdict.agrees, verdict.text) for verdict in judged.values()] == [(True, "")] * 2


@pytest.mark.parametrize("cost, text", [
    (lambda d: d**2 * math.log2(d), "by squaring, which costs log d. That gives 4.16."),
    (lambda d: d**2 / math.log2(d), UNEXPLAINED),
    (lambda d: d**3, UNEXPLAINED),
    (lambda d: d**2.5 * (30 if d == 512 else 1), "too wide to confirm it."),
])
def test_a_reason_is_given_only_if_its_model_has_the_measured_exponent(cost, text, tmp_path):
    verdict = verdicts(tmp_path, [line("flint-mpoly", d, 1, cost(d)) for d in SIZES])["seconds"]
    assert not verdict.agrees
    assert verdict.text.endswith(text)


@pytest.mark.parametrize("univariate, sizes, is_explained", [(1.7, SIZES, True), (1, SIZES, False),
                                                             (1.7, SIZES[1:], False)])
def test_flint_rows_is_explained_only_by_univariate_times_at_the_same_sizes(univariate, sizes, is_explained, tmp_path):
    lines = [line("flint-rows", d, 1, d**1.7) for d in SIZES]
    lines += [line("flint-rows", d, d, d**univariate, sweep="long-rows", workload_points=d) for d in sizes]
    text = verdicts(tmp_path, lines)["seconds"].text
    assert text.endswith("That gives 3.70.") if is_explained else text == UNEXPLAINED


@pytest.mark.parametrize("seconds, text", [
    (lambda d: 1e-9 * d**3, "They follow the operations."),
    (lambda d: 1e-9 * d**3.5, "An operation takes 11.3 ns at the first size and 45.3 at the last."),
    (lambda d: 1e-9 * d**2.5, "0.0884 ns at the first size and 0.0221 at the last, probably since longer arrays"),
])
def test_a_time_is_set_against_the_count(seconds, text, tmp_path):
    assert text in verdicts(tmp_path, [line("direct", d, 1, seconds(d), d**3) for d in SIZES])["seconds"].text
