"""The sweeps and tables in release-0.1.0 are those stored with that release, unchanged."""
from pathlib import Path

import pytest

from plots.figures.style import render
from plots.report import make_report
from plots.rows import read_sweep
from plots.tests.synthetic import read_table, records

RELEASE = Path(__file__).parent / "release-0.1.0"


@pytest.fixture(scope="module")
def report():
    return make_report(RELEASE / "sweeps")


def test_every_row_is_read_with_its_costs():
    paths = list((RELEASE / "sweeps").glob("*.csv"))
    assert len(paths) == 13
    for path in paths:
        stored = [(cells["algorithm"], cells["phase"], int(cells["points"]), cells["note"],
                   *(float(cells[name]) if cells[name] else None for name in ("seconds", "operations", "peak_bytes")))
                  for cells in read_table(path)]
        assert stored == [(row.algorithm, row.phase, row.points, row.note, row.seconds, row.operations, row.peak_bytes)
                          for row in read_sweep(path)]


@pytest.mark.parametrize("name", ["exponents.csv", "ratios.csv", "bgkm.csv", "shared-points.csv"])
def test_its_tables_come_out_again_with_their_columns_first(name, report):
    stored = [row for row in read_table(RELEASE / name) if row.get("ratio") != ""]
    columns = list(stored[0])
    assert report.tables[name][0][:len(columns)] == columns
    made = [{column: row[column] for column in columns} for row in records(report.tables[name])]
    assert [row for row in stored if row not in made] == []


def test_its_figures_are_still_drawn(report):
    pictures = {picture.name: picture for picture in report.pictures}
    for name in ("bivariate", "multimodular-degree", "multimodular-variables"):
        files = render(pictures[name])
        assert files[f"{name}.png"].startswith(b"\x89PNG") and files[f"{name}.pdf"].startswith(b"%PDF")
    assert "| clock | wall |" in report.page
