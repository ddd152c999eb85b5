"""The committed results."""
from pathlib import Path

import pytest

from plots.claims import BOUNDS
from plots.report import as_csv, make_report
from plots.tests.synthetic import records

RESULTS = Path(__file__).parents[2] / "results"


@pytest.fixture(scope="module")
def report():
    return make_report(RESULTS / "sweeps")


def test_the_page_and_the_tables_are_those_of_the_sweeps(report):
    assert (RESULTS / "README.md").read_text(encoding="utf-8") == report.page
    assert {path.name: path.read_bytes() for path in RESULTS.glob("*.csv")} == {
        name: as_csv(table) for name, table in report.tables.items()}


def test_the_figures_are_those_of_the_page(report):
    for ending in ("png", "pdf"):
        assert {path.stem for path in RESULTS.glob(f"*.{ending}")} == {picture.name for picture in report.pictures}


@pytest.mark.parametrize("measure", ["seconds", "operations"])
def test_every_algorithm_is_fitted_against_degree_points_and_variables(measure, report):
    rows = [row for row in records(report.tables["exponents.csv"]) if row["measure"] == measure]
    for algorithm in BOUNDS:
        own = [row for row in rows if row["algorithm"] == algorithm]
        assert {"d", "points"} <= {row["against"] for row in own}, algorithm
        assert any(row["sweep"].endswith("variables") for row in own), algorithm


def test_the_bivariate_counts_have_their_exponents(report):
    fitted = {row["algorithm"]: float(row["exponent"]) for row in records(report.tables["exponents.csv"])
              if (row["sweep"], row["measure"]) == ("bivariate", "operations")}
    assert [fitted["horner"], fitted["direct"]] == pytest.approx([4, 4], abs=0.05)
    assert fitted["nusken-ziegler"] <= 3.05
