"""The table of theorems, and what the built-in sweeps put in it."""
from collections import Counter

import pytest

from plots.report import make_report
from plots.sweep_file import read_sweep_file
from plots.sweeps import BUILT_IN
from plots.tests.synthetic import ROOT, claim, row, store, write_table

ROWS = [row(d, d**5, d**4) for d in (4, 8, 16, 32, 64)]


def theorem(name, **keys):
    return "[[theorem]]\n" + "".join(f'{key} = "{value}"\n' for key, value in {"name": name, **keys}.items())


def rows_of(folder):
    section = make_report(folder).page.split("## Theorems")[1].split("\n## ")[0]
    return [line.strip("|").split("|") for line in section.splitlines() if line.startswith("|")][2:]


def test_a_row_tallies_the_claims_of_every_file_with_times_apart(tmp_path):
    named = 'theorem = "A, Theorem 1"'
    store(tmp_path, ROWS, theorem("A, Theorem 1", code="a/b.cpp", note="One | two.") + claim("d^4", extra=named)
          + claim("d^4", "seconds", named) + claim("d^3"))
    write_table(tmp_path / "other.csv", [{**cells, "sweep": "other"} for cells in ROWS])
    (tmp_path / "other.toml").write_text(claim("d^5", extra='theorem = ["A, Theorem 1", "A, Theorem 2"]')
                                         + claim("d", "table_cells", named) + '[[figure]]\nname = "drawn"')
    assert rows_of(tmp_path) == [
        ["A, Theorem 1", "`a/b.cpp`", "[mine](mine.png), [other](drawn.png)",
         "1 confirmed, 1 below, 1 not measured. Timed: 1 contradicted. One &#124; two."],
        ["A, Theorem 2", "", "[other](drawn.png)", "1 below."]]


def test_theorems_without_claims_stand_in_their_papers_order(tmp_path):
    names = ["A, Theorem 2.5", "A, Corollary 2.10", "A, Theorems 3 and 1", "B, Theorem 1"]
    store(tmp_path, ROWS, theorem(names[3]) + "".join(theorem(name, note="Out of reach.") for name in names[2::-1]))
    assert rows_of(tmp_path) == [*([name, "", "", "Out of reach."] for name in names[:3]),
                                 [names[3], "", "", "No claim."]]


def test_a_copy_of_a_file_adds_no_row(tmp_path):
    text = theorem("T", code="a.cpp", note="Once.") + claim("d^4", extra='theorem = "T"')
    write_table(store(tmp_path, ROWS, text) / "twin.csv", [{**cells, "sweep": "twin"} for cells in ROWS])
    (tmp_path / "twin.toml").write_text(text)
    assert rows_of(tmp_path) == [["T", "`a.cpp`", "[mine](mine.png), [twin](twin.png)", "2 confirmed. Once."]]


def test_a_page_without_theorems_has_no_table_of_them(tmp_path):
    assert "Theorem" not in make_report(store(tmp_path, ROWS, claim("d^4"))).page


@pytest.fixture(scope="module")
def built_in():
    return [read_sweep_file(path) for path in BUILT_IN.glob("*.toml")]


def named_in(files):
    return {name for file in files for entry in file.claims for name in entry.theorems}


def test_every_built_in_theorem_is_declared_once(built_in):
    declared = Counter(entry.name for file in built_in for entry in file.theorems)
    assert declared and [name for name in {*declared, *named_in(built_in)} if declared[name] != 1] == []


def test_every_built_in_theorem_has_its_code_and_a_claim_or_a_note(built_in):
    theorems = [entry for file in built_in for entry in file.theorems]
    assert [entry.code for entry in theorems if not (ROOT / entry.code).exists()] == []
    assert {entry.name for entry in theorems if not entry.note} - named_in(built_in) == set()
