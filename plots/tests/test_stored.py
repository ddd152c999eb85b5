"""The sweeps and tables in the release- folders are those that were stored with those releases, unchanged.

Unlike those of release-0.1.0, release-1's have the column point_set, sweeps on grids, and a record of the clock.
"""
import json
from functools import lru_cache

import pytest

from plots.provenance import read_record
from plots.report import make_report
from plots.rows import read_rows
from plots.tests.synthetic import TESTS, read_table, records

FIGURES = {
    "release-0.1.0": "bivariate multimodular-degree multimodular-variables exponents-2-1 exponents-3-2",
    "release-1": """bgkm-versions bivariate exponents-2-1 exponents-2-2 exponents-3-1 exponents-3-2 exponents-measured
        local-slopes long-rows map-binary map multimodular-degree multimodular-variables peers phases-bgkm
        phases-multimodular phases-shared-points scaling-amortized scaling-bggku-kakeya scaling-bggku-prime-powers
        scaling-bgkm-curves scaling-bgkm-derivatives scaling-bgkm-descent scaling-bgkm-paper-curves scaling-direct
        scaling-horner scaling-kedlaya-umans scaling-nusken-ziegler scaling-trimmed scaling-yates trimmed-degree
        trimmed-variables""",
}
TABLES = [(path.parent.name, path.name) for path in sorted(TESTS.glob("release-*/*.csv"))]


@lru_cache(maxsize=None)
def report_of(release):
    return make_report(TESTS / release)


@pytest.mark.parametrize("release, sweeps", [("release-0.1.0", 13), ("release-1", 33)])
def test_every_row_is_read_with_its_costs(release, sweeps):
    paths = list((TESTS / release / "sweeps").glob("*.csv"))
    assert len(paths) == sweeps
    for path in paths:
        stored = [(cells["algorithm"], cells["phase"], cells["status"], cells["ring"], int(cells["terms"]),
                   int(cells["points"]), cells["note"],
                   *(float(cells[name]) if cells[name] else None for name in ("seconds", "operations", "peak_bytes")))
                  for cells in read_table(path)]
        assert stored == [(row.algorithm, row.phase, row.status, row.workload.ring, row.workload.terms, row.points,
                           row.note, row.seconds, row.operations, row.peak_bytes) for row in read_rows(path)]


def test_every_record_is_read():
    for path in (TESTS / "release-1" / "sweeps").glob("*.json"):
        stored, record = json.loads(path.read_text()), read_record(path)
        for field in ("commit", "seed", "budget", "clock", "processor", "isa", "system", "compiler", "build_type"):
            assert record[field] == str(stored[field])
    assert "| clock | wall |" in report_of("release-0.1.0").page


@pytest.mark.parametrize("release, name", TABLES)
def test_its_tables_come_out_again_with_their_columns_first(release, name):
    stored = [row for row in read_table(TESTS / release / name) if row.get("ratio") != ""]
    table = report_of(release).tables[name]
    assert table[0][:len(stored[0])] == list(stored[0])
    # These follow from today's models, and not from the measurements.
    columns = [column for column in stored[0] if column not in ("predicted", "best_known")]
    made = [[row[column] for column in columns] for row in records(table)]
    assert [row for row in stored if [row[column] for column in columns] not in made] == []


@pytest.mark.parametrize("release", FIGURES)
def test_its_figures_are_still_there(release):
    assert set(FIGURES[release].split()) - {picture.name for picture in report_of(release).pictures} == set()


def test_the_caveats_stand_in_the_figures():
    panels = {picture.name: picture.panels[0] for picture in report_of("release-1").pictures}
    assert "classical" in panels["exponents-measured"].caveat and "coincidence" in panels["exponents-measured"].caveat
    assert "† A table of the whole plane against a loop" in panels["peers"].caveat
    assert [label.splitlines()[-1] for _, label in panels["peers"].y.ticks if "†" in label] == ["7270× †"]
