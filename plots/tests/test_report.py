"""The command."""
import json
import os
import re
import subprocess
import sys

import pytest
from matplotlib.ft2font import FT2Font

from plots.__main__ import main
from plots.figures import drawing
from plots.figures.fonts import write_small_fonts
from plots.figures.panel import MOST_PANELS, Style
from plots.report import make_report
from plots.sweeps import read_sweeps
from plots.tests.synthetic import HEADER, ROOT, claim, line, records, row, store, write_sweep

ROWS = [row(d, d * noise, d**4, seed=seed) for d in (4, 8, 16) for seed, noise in enumerate((1, 1.2))]


def files_in(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def refusal(folder, capsys, *options):
    assert main([str(folder), str(folder / "out"), *options]) == 2
    assert not (folder / "out").exists()
    return capsys.readouterr().err


def test_a_redraw_is_the_same_whatever_the_date_and_settings(tmp_path):
    sweeps = store(tmp_path / "sweeps", ROWS, claim("d^4"))
    (tmp_path / "matplotlibrc").write_text("font.family: serif\nlines.linewidth: 3\n")
    environment = {**os.environ, "SOURCE_DATE_EPOCH": "0", "MATPLOTLIBRC": str(tmp_path), "PYTHONHASHSEED": "1"}
    subprocess.run([sys.executable, "-B", "-m", "plots", sweeps, tmp_path / "first"], cwd=ROOT, env=environment,
                   capture_output=True, check=True)
    assert main([str(tmp_path), str(tmp_path / "second")]) == 0
    written = files_in(tmp_path / "first")
    assert written == files_in(tmp_path / "second")

    panels = "mine-seconds mine-operations scaling-horner-mine-operations local-slopes-horner".split()
    assert set(written) == {
        "README.md", *(f"{name}.{ending}" for name in ("exponents", "ratios") for ending in ("csv", "tex")),
        *(f"{name}.{ending}" for name in ("mine", "scaling-horner", "local-slopes") for ending in ("png", "pdf")),
        *(f"panels/{name}.{ending}" for name in panels for ending in ("pdf", "tex"))}
    assert set(re.findall(r'(?:src="|\]\()([\w.-]+)', written["README.md"].decode())) == {
        name for name in written if name.endswith((".png", ".csv"))}


def test_width_and_font_reach_the_files(tmp_path):
    store(tmp_path / "sweeps", [row(d, d) for d in (4, 8)])
    assert main([str(tmp_path), str(tmp_path), "--width", "12.7cm", "--font", "DejaVu Serif", "--font-size", "9"]) == 0
    panel = (tmp_path / "panels" / "mine-seconds.pdf").read_bytes()
    assert re.search(rb"/MediaBox \[ 0 0 360 ", panel) and b"DejaVuSerif" in panel
    assert r"\fontsize{9}" in (tmp_path / "panels" / "mine-seconds.tex").read_text()
    # The report that now lies beside sweeps/ is not taken for measurements.
    assert [sweep.name for sweep in read_sweeps(tmp_path)] == ["mine"]


def test_a_font_gives_no_symbols_unless_it_has_them_all(tmp_path):
    fonts = write_small_fonts("cmr10", "10⁻² ± 1", tmp_path)
    assert [[ord(sign) in FT2Font(str(path)).get_charmap() for sign in "1²±"] for path in fonts] == [
        [True, False, False], [True, True, True]]


def test_a_narrow_panel_has_fewer_ticks(tmp_path):
    report = make_report(store(tmp_path, [row(2**bits, 1) for bits in range(1, 12)]))
    ticks = [re.search(rb"xtick={(.*?)}", report.texts(Style(width))["panels/mine-seconds.tex"])[1] for width in (2, 6)]
    assert ticks == [b"2,8,32,128,512,2048", b"2,4,8,16,32,64,128,256,512,1024,2048"]


def test_a_sweep_that_was_skipped_altogether_gets_a_page(tmp_path):
    assert main([str(store(tmp_path, [row(4, "")], claim("d"))), str(tmp_path / "out")]) == 0
    assert "Over budget: 1." in (tmp_path / "out" / "README.md").read_text()


def test_a_report_is_not_written_among_measurements(tmp_path, capsys):
    before = files_in(store(tmp_path, ROWS))
    assert main([str(tmp_path), str(tmp_path)]) == 2
    assert "holds measurements" in capsys.readouterr().err and files_in(tmp_path) == before


def test_nothing_is_written_if_a_drawing_fails(tmp_path, monkeypatch):
    def fail(*_):
        raise OSError("no room")

    monkeypatch.setattr(drawing, "draw_all", fail)
    assert main([str(store(tmp_path, ROWS)), str(tmp_path / "out")]) == 1
    assert not (tmp_path / "out").exists()


def test_no_name_leaves_the_folder_or_takes_another_figure(tmp_path):
    report = make_report(store(tmp_path, [{**cells, "sweep": name} for cells in ROWS for name in ("../A", "a")]))
    assert [picture.name for picture in report.pictures] == ["A", "a-2"]
    assert len({name.lower() for name in report.texts() if re.fullmatch(r"panels/[\w-]+\.tex", name)}) == 4


def test_the_diagrams_follow_omega(tmp_path):
    write_sweep(tmp_path, [line("direct", 4, 1, 1)])
    texts = [make_report(tmp_path, omega).texts()["panels/exponents-3-1.tex"] for omega in (2.371552, 2.5)]
    assert [b"1.4068" in text for text in texts] == [True, False]


def test_the_page_shows_where_sweeps_came_from_different_machines(tmp_path):
    for name in ("a", "b"):
        (tmp_path / f"{name}.csv").write_text(HEADER + line("direct", 4, 1, 1, sweep=name))
        (tmp_path / f"{name}.json").write_text(json.dumps({"processor": name.upper(), "seed": 0}))
    assert "| processor | A; B |\n| isa | not recorded |" in make_report(tmp_path).page


@pytest.mark.parametrize("name, text, message", [
    ("sweep.csv", HEADER, "no measurements"),
    ("sweep.csv", HEADER.replace("library", "origin") + line("direct", 4, 16, 1), ":1: there is no column 'library'"),
    ("sweep.csv", HEADER + line("direct", 4, 16, "nan"), "sweep.csv:2: seconds is nan"),
    ("sweep.csv", HEADER + line("direct", 4, -3, 1), "sweep.csv:2: points is '-3'"),
    ("sweep.csv", HEADER + line("direct", 4, 16, 1).replace(",4,bivariate", ",0,bivariate"), "not verified"),
    ("sweep.csv", HEADER + "direct,GF(7)\n", "sweep.csv:2: the row and the header differ"),
    ("sweep.csv", HEADER + line("direct", 4, 16, 1) + line("direct", 4, 8, 2), "sweep.csv:3: .* twice: .*sweep.csv:2 "),
    ("twin.csv", HEADER + line("direct", 4, 16, 2), "twin.csv:2: .* twice: .*sweep.csv:2 "),
    ("sweep.json", "{", "sweep.json: "),
    ("sweep.json", "[]", "not the record of a sweep"),
])
def test_bad_measurements_are_refused(name, text, message, tmp_path, capsys):
    (write_sweep(tmp_path, [line("direct", 4, 16, 1)]) / name).write_text(text)
    assert re.search(message, refusal(tmp_path, capsys))


@pytest.mark.parametrize("text, message", [
    ('about = """\nmodel = 1\n"""\n' + claim("d") + claim("d *"), '12: model "d *": an operator'),
    (claim("remainder_terms"), "4: model \"remainder_terms\": there is no size 'remainder_terms'"),
    (claim("d - 8"), '4: model "d - 8" at n = 2, d = 4, N = terms, GF(7): it is -4, and must be positive'),
    (claim("1 / (d - 8)^2"), "4: model \"1 / (d - 8)^2\" at n = 2, d = 8, N = terms, GF(7): it divides by zero"),
    (claim("nodes"), '4: model "nodes" at n = 2, d = 4, N = terms, GF(7): the job has no nodes'),
    (claim("d", extra='against = "d - 4"'), '5: against "d - 4" at'),
    (claim("d", algorithm="hornr"), "2: 'hornr' takes no part"),
    (claim("d", "speed"), "3: 'measure' cannot be 'speed'"),
    (claim("d", "seconds", 'phase = "trees"'), "5: only operations"),
    (claim("d", extra='from = "8"'), "5: 'from' must be a number"),
    (claim("d", extra="where = { dept = 1 }"), "5: there is no key 'dept'"),
    (claim("d", extra="where = 1"), "5: 'where' must be a table"),
    (claim("d", extra="modle = 1"), "5: there is no key 'modle'"),
    ('\n[[claim]]\nalgorithm = "horner"\nmeasure = "seconds"', "2: this [[claim]] needs 'model'"),
    (claim("d", extra="theorem = 1"), "5: 'theorem' must be in quotes"),
    (claim("d", extra="theorem = []"), "5: 'theorem' is an empty list"),
    (claim("d", extra='theorem = ["T", "T"]'), "5: 'theorem' has 'T' twice"),
    (claim("d", extra='theorem = "T "'), "5: a theorem's name is one line"),
    ('\n[[theorem]]\nnote = "N"', "2: this [[theorem]] needs 'name'"),
    ('[[theorem]]\nname = ""', "2: a theorem's name is one line"),
    ('[[theorem]]\nname = ["T"]', "2: 'name' cannot be a list"),
    ('[[theorem]]\nname = "T"\ncode = 1', "3: 'code' must be in quotes"),
    ('[[theorem]]\nname = "T"\nfile = "a"', "3: there is no key 'file'"),
    ('[[theorem]]\nname = "T"\n' * 2, "4: a second theorem has the name 'T'"),
    ("\n[claim]", "2: write [[claim]]"),
    ("[[claims]]", "1: there is no key 'claims'"),
    ("\n\nring = GF(7)\n", "3: Invalid value"),
    ('[[figure]]\nname = "../up"', "2: a name has only"),
    ('[[figure]]\n\npanels = [\n"seconds",\n"time"]', "3: 'panels' cannot be 'time'"),
])
def test_a_mistake_in_a_stored_file_gets_its_line_and_cause(text, message, tmp_path, capsys):
    assert f"mine.toml:{message}" in refusal(store(tmp_path, ROWS, text), capsys)


@pytest.mark.parametrize("option, value, message", [
    ("--omega", "1.9", "from 2 to 3"), ("--omega", "nan", "from 2 to 3"), ("--width", "3ft", "cm, mm or pt"),
    ("--width", "3mm", "from 1.4 to 20"), ("--font-size", "0", "from 4 to 24"), ("--font", "Nonesuch", "not installed"),
])
def test_an_impossible_option_is_refused(option, value, message, tmp_path, capsys):
    assert message in refusal(store(tmp_path, ROWS), capsys, option, value)


def test_the_built_in_sweeps_are_reported_on_as_they_are_written(smoke_sweeps):
    assert (smoke_sweeps / "bivariate.csv").read_text().startswith(HEADER.rstrip())
    report = make_report(smoke_sweeps)
    assert records(report.tables["ratios.csv"])
    drawn = drawing.draw_all([picture for picture in report.pictures if picture.name == "bivariate"])
    assert drawn["bivariate.png"].startswith(b"\x89PNG") and drawn["bivariate.pdf"].startswith(b"%PDF")


def test_a_readme_of_the_users_own_is_not_replaced(tmp_path, capsys):
    (tmp_path / "README.md").write_text("# Results of my own")
    assert main([str(store(tmp_path / "runs", [row(4, 1)])), str(tmp_path)]) == 2
    assert "is not the page of a report" in capsys.readouterr().err
    assert (tmp_path / "README.md").read_text() == "# Results of my own"


def test_the_last_part_of_a_long_figure_may_have_fewer_panels_than_columns(tmp_path):
    store(tmp_path / "sweeps", ROWS, "".join(claim(f"d^{power}") for power in range(MOST_PANELS + 1)))
    assert main([str(tmp_path), str(tmp_path / "out")]) == 0
    assert (tmp_path / "out" / "scaling-horner-2.png").exists()
