import math

import pytest

from plots.fitting import PowerLaw
from plots.report import make_report
from plots.tests.synthetic import ROOT, TESTS, claim, copy_scaled, fits, row, store
from plots.verdicts import judge

SIZES = [16, 32, 64, 128, 256]
HOLDING = ("confirmed", "below")
# The sweep, the algorithm, the columns that are multiplied, and by what.
SABOTAGES = [
    ("shared-bivariate", "amortized", "operations seconds seconds_min",
     lambda cells: int(cells["workload_points"]) / 128),
    ("bivariate", "nusken-ziegler", "seconds seconds_min", lambda cells: (int(cells["degree"]) + 1)**2 / 16),
]


def verdicts(folder, algorithm, measures):
    """Of the first claim on all of an evaluation, by measure."""
    return {fit["measure"]: fit["verdict"]
            for fit in reversed(fits(folder, algorithm=algorithm, quantity="evaluation", phase=""))
            if fit["verdict"] and fit["measure"] in measures.split()}


@pytest.mark.parametrize("low, high, verdict", [
    (-0.1, 0.1, "confirmed"), (0.101, 9, "contradicted"), (-9, -0.101, "below"), (0.1, 0.2, "inconclusive"),
    (-0.2, -0.1, "inconclusive"), (-0.101, 0, "inconclusive"), (0, 0.101, "inconclusive"),
])
def test_the_verdict_follows_from_the_interval(low, high, verdict):
    assert judge(PowerLaw(0, (low + high) / 2, low, high)) == verdict


@pytest.mark.parametrize("cost, verdict", [
    (lambda d: 5 * d**3 * math.log2(d), "confirmed"),
    (lambda d: d**3 * math.log2(d)**2, "contradicted"),
    (lambda d: d**3, "below"),
    (lambda d: d**3 * math.log2(d) * (3 if d == 64 else 1), "inconclusive"),
])
def test_each_verdict_is_reached_and_the_logarithms_count(cost, verdict, tmp_path):
    store(tmp_path, [row(d, 1, cost(d)) for d in SIZES], claim("points * d * log(d)"))
    fit, = fits(tmp_path, measure="operations")
    assert (fit["verdict"], fit["predicted"], fit["best_known"]) == (verdict, "3", "3")


def test_a_wide_interval_around_the_prediction_confirms_nothing(tmp_path):
    store(tmp_path, [row(d, d**2.92 * (2.423 if d == 64 else 1) ** 2.6) for d in SIZES], claim("d^3", "seconds"))
    fit, = fits(tmp_path, measure="seconds")
    assert float(fit["exponent"]) == 2.92 and float(fit["high"]) > 2.92 + 1.14
    assert fit["verdict"] == "inconclusive" == judge(PowerLaw(0, -0.08, -0.08 - 1.14, -0.08 + 1.14))


@pytest.mark.parametrize("sweeps", [TESTS / "release-1" / "sweeps", ROOT / "results" / "sweeps"])
@pytest.mark.parametrize("sweep, algorithm, columns, factor", SABOTAGES)
def test_a_sabotaged_measurement_is_contradicted(sweeps, sweep, algorithm, columns, factor, tmp_path):
    copy_scaled(sweeps / f"{sweep}.csv", tmp_path, algorithm, columns, factor)
    assert verdicts(tmp_path, algorithm, columns) == {
        measure: "contradicted" for measure in columns.split() if measure != "seconds_min"}


@pytest.mark.parametrize("sweep, algorithm, columns, factor", SABOTAGES)
def test_the_same_claims_hold_without_the_sabotage(sweep, algorithm, columns, factor, tmp_path):
    """The costs are linear in the terms, and the claims are the built-in sweep's."""
    rows = [row(d, 1e-9 * d * d * noise, d * d, algorithm=algorithm, sweep=sweep, seed=seed,
                swept=f"points={d * d}" if sweep.startswith("shared") else f"degree={d - 1}")
            for d in (16, 32, 64, 128, 256, 512, 1024, 2048) for seed, noise in enumerate((0.97, 1, 1.04))]
    honest = verdicts(store(tmp_path / "honest", rows), algorithm, columns)
    assert honest and set(honest.values()) <= set(HOLDING)
    sabotaged = copy_scaled(tmp_path / "honest" / "mine.csv", tmp_path / "sabotaged", algorithm, columns,
                            factor)
    assert verdicts(sabotaged, algorithm, columns) == dict.fromkeys(honest, "contradicted")


def test_a_long_page_lists_only_the_contradicted_claims(tmp_path):
    claims = claim("d^4") * 40 + claim("d^2") + claim("d", extra='phase = "absent"')
    page = make_report(store(tmp_path, [row(d, 1, d**4) for d in SIZES], claims)).page
    assert "- `horner`, operations in mine: 2.00 ± 0.00 over `d^2`." in page and "d^4" not in page
    assert "40 confirmed, 1 contradicted." in page and "Not measured: claims in mine (1)." in page


def test_the_page_opens_with_the_tally_and_lists_contradicted_claims_first(tmp_path):
    claims = claim("d^4") + claim("d^2", "seconds") + claim("d", extra='phase = "absent"')
    page = make_report(store(tmp_path, [row(d, d**3, d**4) for d in SIZES], claims)).page
    assert page.splitlines()[2:6] == ["| Claims | Confirmed | Below | Inconclusive | Contradicted | Not measured |",
                                      "|---|---|---|---|---|---|",
                                      "| Counted | 1 | 0 | 0 | 0 | 1 |", "| Timed | 0 | 0 | 0 | 1 | 0 |"]
    assert page.index("| **contradicted** | horner") < page.index("| confirmed | horner") < page.index("| not measured")
    assert len(page.split()) < 400 and "exponents-2-1" not in page and "./run" not in page
