"""The committed results."""
import pytest

from plots.measures import MEASURES
from plots.report import make_report
from plots.tests.synthetic import ROOT, records

RESULTS = ROOT / "results"
ALGORITHMS = ("horner direct nusken-ziegler yates trimmed amortized bgkm-curves bgkm-paper-curves bgkm-derivatives "
              "bgkm-descent kedlaya-umans bggku-kakeya bggku-prime-powers").split()


@pytest.fixture(scope="module")
def report():
    return make_report(RESULTS)


def stored(*patterns):
    return {path.relative_to(RESULTS).as_posix(): path for pattern in patterns for path in RESULTS.glob(pattern)}


def test_the_page_and_the_tables_are_those_of_the_sweeps(report):
    texts = report.texts()
    paths = stored("README.md", "*.csv", "*.tex")
    assert set(paths) == {name for name in texts if not name.startswith("panels/")}
    assert [name for name, path in paths.items() if path.read_bytes() != texts[name]] == []


def test_the_page_is_short(report):
    assert len(report.page.split()) < 2000
    # A bar between a table's cells is no word, and joins none.
    assert len(report.page.replace("|", " ").split()) < 2000


def test_the_figures_are_those_of_the_page(report):
    assert set(stored("*.png", "*.pdf")) == {f"{picture.name}.{ending}" for picture in report.pictures
                                             for ending in ("png", "pdf")}


def test_no_panel_is_left_from_other_sweeps(report):
    texts = report.texts()
    assert [name for name in stored("panels/*") if name.replace(".pdf", ".tex") not in texts] == []
    assert [name for name, path in stored("panels/*.tex").items() if path.read_bytes() != texts[name]] == []


@pytest.mark.parametrize("measure", ["seconds", "operations"])
def test_every_algorithm_is_judged_against_degree_points_and_variables(measure, report):
    rows = [row for row in records(report.tables["exponents.csv"]) if row["measure"] == measure and row["verdict"]]
    for algorithm in ALGORITHMS:
        own = [row for row in rows if row["algorithm"] == algorithm]
        assert {"d", "points"} <= {row["against"] for row in own}, algorithm
        assert any(row["sweep"].endswith("variables") for row in own), algorithm


def test_the_published_algorithms_counted_claims_mostly_hold(report):
    published = {*ALGORITHMS, "nusken-ziegler-paper"} - {"horner", "direct", "nusken-ziegler", "bgkm-curves"}
    counted = [row for row in records(report.tables["exponents.csv"]) if row["algorithm"] in published
               and row["verdict"] and not MEASURES[row["measure"]].is_timed]
    holding = [row for row in counted if row["verdict"] in ("confirmed", "below")]
    assert {row["algorithm"] for row in holding} == published
    assert len(holding) >= 0.75 * len(counted)


def test_the_bivariate_counts_have_their_exponents(report):
    fitted = {row["algorithm"]: float(row["exponent"]) for row in records(report.tables["exponents.csv"])
              if (row["sweep"], row["measure"], row["phase"]) == ("bivariate", "operations", "")}
    assert [fitted["horner"], fitted["direct"]] == pytest.approx([4, 4], abs=0.05)
    assert fitted["nusken-ziegler"] <= 3.05
