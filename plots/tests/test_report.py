import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from plots.__main__ import main
from plots.claims import CLAIMS
from plots.figures.style import render
from plots.report import make_report
from plots.rows import read_sweeps
from plots.tests.synthetic import HEADER, line, records, write_sweep


def bivariate():
    """Per point, direct takes d^2 ns and as much again to prepare, and flint-rows 10 d^2 ns. Points vary by row."""
    lines = []
    for d, points in [(4, 16), (128, 4096), (256, 1000), (512, 10)]:
        lines += [
            line("direct", d, points, 1e-9 * d * d * points, 0, phase="prepare"),
            line("direct", d, points, 1e-9 * d * d * points, d * points),
            line("flint-rows", d, 2, 2e-8 * d * d),
            line("flint-mpoly", d, 1, 1.5e-8 * d * d),
            line("flint-compose", d, 1, ""),
        ]
    return lines


def table(folder, lines, name):
    return records(make_report(write_sweep(folder, lines)).tables[name])


def picture(report, name):
    return render(next(entry for entry in report.pictures if entry.name == name))[f"{name}.png"]


def test_exponents_are_for_as_many_points_as_terms(tmp_path):
    fitted = {(row["algorithm"], row["measure"]): row for row in table(tmp_path, bivariate(), "exponents.csv")}
    assert fitted["direct", "seconds"]["exponent"] == "4.000"
    assert fitted["direct", "seconds"]["degree_from"] == "127"
    assert fitted["direct", "operations"]["exponent"] == "3.000"
    assert fitted["direct", "operations"]["predicted"] == "4"
    assert ("flint-compose", "seconds") not in fitted


def test_a_short_run_is_fitted_on_its_largest_sizes(tmp_path):
    lines = [line("direct", d, 1, 1e-9 * d**2 if d > 8 else 1) for d in (8, 16, 32, 128)]
    row, = table(tmp_path, lines, "exponents.csv")
    assert (row["size_from"], row["size_to"], row["exponent"]) == ("16", "128", "4.000")


def test_each_regime_is_fitted_apart_against_the_input_with_its_preparation(tmp_path):
    lines = [line("nusken-ziegler", d, points, 1, cost / 2, phase, "regimes", workload_points=points)
             for d in (16, 64, 256) for points, cost in ((d, d**2), (d**3, d**4))
             for phase in ("prepare", "evaluate")]
    fitted = [(row["nu"], row["exponent"], row["predicted"], row["best_known"])
              for row in table(tmp_path, lines, "exponents.csv") if row["measure"] == "total_operations"]
    assert fitted == [("0.5", "1.000", "1", "1"), ("1.5", "1.333", "1.333", "1.229")]


def test_the_ratio_is_per_point_to_the_best_peer_and_names_those_skipped(tmp_path):
    ratios = {(row["peer"], row["ratio"], row["peers_skipped"]) for row in table(tmp_path, bivariate(), "ratios.csv")}
    assert ratios == {("flint-rows", "5", "flint-compose")}


def test_a_workload_without_both_sides_has_no_ratio(tmp_path):
    lines = [line("direct", 4, 1, 1), line("direct", 8, 1, ""), line("flint-rows", 8, 1, 1)]
    assert table(tmp_path, lines, "ratios.csv") == []


def test_the_fastest_algorithm_is_judged_on_all_points_with_its_preparation(tmp_path):
    lines = [line("direct", 4, 16, 6, phase="prepare", sweep="map"), line("direct", 4, 16, 2, sweep="map"),
             line("horner", 4, 4, 1, sweep="map"), line("yates", 4, 1, 0.5, sweep="map")]
    row, = table(tmp_path, lines, "choices.csv")
    assert [row[name] for name in ("fastest", "seconds", "planned", "loss")] == ["horner", "4", "direct", "2"]


def test_a_multimodular_sweep_is_drawn_without_costs_that_include_tables(tmp_path):
    def drawn_with(kept, seconds):
        lines = [line("kedlaya-umans", d, 10, time, 100, sweep="multimodular-degree", note=f"tables_kept={flag}")
                 for d, flag, time in [(4, 1, 1), (8, 1, 2), (16, kept, seconds)]]
        return picture(make_report(write_sweep(tmp_path, lines)), "multimodular-degree")

    assert drawn_with(0, 3) == drawn_with(0, 50) != drawn_with(1, 50)


def test_shared_points_give_each_phase_and_the_slope_of_operations(tmp_path):
    lines = [line("amortized", d, d * d, seconds, d**3, phase, "shared-bivariate", f"depth=2; remainder_terms={5 * d}")
             for d in (4, 8) for phase, seconds in (("prepare", 3), ("evaluate", 2))]
    assert list(table(tmp_path, lines, "shared-points.csv")[-1].values())[2:] == ["64", "3", "2", "512", "1.50", "40"]


def test_the_diagrams_follow_omega(tmp_path):
    write_sweep(tmp_path, bivariate())
    assert picture(make_report(tmp_path, 2.5), "exponents-3-1") != picture(make_report(tmp_path), "exponents-3-1")


def test_the_page_shows_where_sweeps_came_from_different_machines(tmp_path):
    for name in ("a", "b"):
        (tmp_path / f"{name}.csv").write_text(HEADER + line("direct", 4, 1, 1, sweep=name))
        (tmp_path / f"{name}.json").write_text(json.dumps({"processor": name.upper(), "seed": 0}))
    assert "| processor | A; B |\n| isa | not recorded |" in make_report(tmp_path).page


def test_a_redraw_is_the_same_whatever_the_date_and_settings(tmp_path):
    write_sweep(tmp_path, bivariate())
    (tmp_path / "matplotlibrc").write_text("font.family: serif\n")
    environment = {**os.environ, "SOURCE_DATE_EPOCH": "0", "MATPLOTLIBRC": str(tmp_path), "PYTHONHASHSEED": "1"}
    subprocess.run([sys.executable, "-B", "-m", "plots", tmp_path, tmp_path / "out"], cwd=Path(__file__).parents[2],
                   env=environment, capture_output=True, check=True)
    written = {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    assert written == make_report(tmp_path).files()
    assert set(re.findall(r'(?:src="|\]\()([\w.-]+\.(?:png|pdf|csv))', written["README.md"].decode())) == (
        set(written) - {"README.md"})


@pytest.mark.parametrize("name, text, message", [
    ("sweep.csv", HEADER, "no measurements"),
    ("sweep.csv", HEADER.replace("library", "origin") + line("direct", 4, 16, 1), ":1: there is no column 'library'"),
    ("sweep.csv", HEADER + line("direct", 4, 16, "nan"), "sweep.csv:2: seconds is nan"),
    ("sweep.csv", HEADER + line("direct", 4, -3, 1), "sweep.csv:2: points is '-3'"),
    ("sweep.csv", HEADER + line("direct", 4, 16, 1).replace(",4,bivariate", ",0,bivariate"), "not verified"),
    ("sweep.csv", HEADER + "direct,GF(7)\n", "sweep.csv:2: the row and the header differ"),
    ("sweep.json", "{", "sweep.json: "),
    ("sweep.json", "[]", "not the record of a sweep"),
])
def test_bad_measurements_are_refused_and_nothing_is_written(name, text, message, tmp_path, capsys):
    (write_sweep(tmp_path, bivariate()) / name).write_text(text)
    assert main([str(tmp_path), str(tmp_path / "out")]) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("omega", ["1.9", "3.1", "nan"])
def test_an_impossible_omega_is_refused(omega, tmp_path, capsys):
    assert main([str(write_sweep(tmp_path, bivariate())), str(tmp_path / "out"), "--omega", omega]) == 2
    assert "from 2 to 3" in capsys.readouterr().err


def test_a_real_sweep_is_drawn(smoke_sweeps):
    assert (smoke_sweeps / "bivariate.csv").read_text().startswith(HEADER.rstrip())
    report = make_report(smoke_sweeps)
    assert report.files()["bivariate.png"].startswith(b"\x89PNG")
    assert records(report.tables["ratios.csv"])


def test_every_claim_names_an_algorithm_of_its_sweep(smoke_sweeps):
    swept = {(row.workload.sweep, row.algorithm) for row in read_sweeps(smoke_sweeps)}
    claimed = {(claim.sweep, claim.algorithm) for claim in CLAIMS if not claim.algorithm.startswith("flint-")}
    assert claimed - swept == set()
