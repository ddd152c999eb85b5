import csv
import os
import subprocess
import sys
from pathlib import Path

import pytest

# The first stored format, spelt out so that a reader which drops it fails here.
HEADER = (
    "algorithm,ring,variables,degree,total_degree,terms,points,polynomials,phase,threads,isa,seconds,seconds_min,"
    "repetitions,operations,peak_bytes,verified,sweep,library,status,planned,workload_points,estimated_seconds,note\n"
)


def line(algorithm, library, d, points, seconds, operations="", phase="evaluate"):
    status = "measured" if seconds else "skipped-budget"
    return (
        f"{algorithm},GF(7),2,{d - 1},{2 * d - 2},{d * d},{points},1,{phase},1,,{seconds},{seconds},3,{operations},,4,"
        f"bivariate,{library},{status},{int(algorithm == 'direct')},{d * d},1,\n"
    )


def synthetic_sweep():
    """Per point, direct takes d^2 ns and as much again to prepare, and flint-rows 10 d^2 ns. Points vary by row."""
    lines = [HEADER]
    for d, points in [(4, 16), (128, 4096), (256, 1000), (512, 10)]:
        lines += [
            line("direct", "mpeval", d, points, 1e-9 * d * d * points, 0, phase="prepare"),
            line("direct", "mpeval", d, points, 1e-9 * d * d * points, d * points),
            line("flint-rows", "flint", d, 2, 2e-8 * d * d),
            line("flint-mpoly", "flint", d, 1, 1.5e-8 * d * d),
            line("flint-compose", "flint", d, 1, ""),
        ]
    return "".join(lines)


def run_plots(sweeps, output, **environment):
    return subprocess.run([sys.executable, "-m", "plots", sweeps, output], cwd=Path(__file__).parents[2],
                          env={**os.environ, **environment}, capture_output=True, text=True)


def read_table(path):
    return list(csv.DictReader(path.read_text().splitlines()))


@pytest.fixture(scope="module")
def drawn(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sweeps")
    (folder / "bivariate.csv").write_text(synthetic_sweep())
    assert run_plots(folder, folder / "out").returncode == 0
    return folder / "out"


def test_exponents_are_for_as_many_points_as_terms(drawn):
    fitted = {(row["algorithm"], row["measure"]): row for row in read_table(drawn / "exponents.csv")}
    assert fitted["direct", "seconds"]["exponent"] == "4.000"
    assert fitted["direct", "seconds"]["degree_from"] == "127"
    assert fitted["direct", "operations"]["exponent"] == "3.000"
    assert fitted["direct", "operations"]["predicted"] == "4"
    assert ("flint-compose", "seconds") not in fitted


def test_the_ratio_is_per_point_to_the_best_peer_and_names_those_skipped(drawn):
    ratios = {(row["peer"], row["ratio"], row["peers_skipped"]) for row in read_table(drawn / "ratios.csv")}
    assert ratios == {("flint-rows", "5", "flint-compose")}


def test_a_multimodular_sweep_is_drawn_without_costs_that_include_tables(tmp_path):
    def drawn_with(kept, seconds):
        rows = [(4, 1, 1), (8, 1, 2), (16, kept, seconds)]
        (tmp_path / "sweep.csv").write_text(HEADER + "".join(
            line("kedlaya-umans", "mpeval", d, 10, time, 100).replace("bivariate", "multimodular-degree").rstrip()
            + f"largest_prime={10 * d}; table_cells={100 * d * d}; tables_kept={flag}\n" for d, flag, time in rows))
        assert run_plots(tmp_path, tmp_path / "out").returncode == 0
        return (tmp_path / "out" / "multimodular-degree.png").read_bytes()

    assert drawn_with(0, 3) == drawn_with(0, 50) != drawn_with(1, 50)


def test_a_redraw_is_the_same_whatever_the_date_and_settings(drawn, tmp_path):
    (tmp_path / "matplotlibrc").write_text("font.family: serif\n")
    run_plots(drawn.parent, tmp_path, SOURCE_DATE_EPOCH="0", MATPLOTLIBRC=str(tmp_path))
    for name in ("bivariate.pdf", "bivariate.png", "exponents.csv", "ratios.csv"):
        assert (tmp_path / name).read_bytes() == (drawn / name).read_bytes()


@pytest.mark.parametrize("text, message", [
    (HEADER, "no measurements"),
    (synthetic_sweep().replace("library", "origin"), "bad.csv:1: there is no column 'library'"),
    (HEADER + line("direct", "mpeval", 4, 16, "nan"), "bad.csv:2: seconds is nan"),
    (HEADER + line("direct", "mpeval", 4, 16, 1).replace(",4,bivariate", ",0,bivariate"), "not verified"),
    (HEADER + "direct,GF(7)\n", "bad.csv:2: the row and the header differ"),
])
def test_bad_measurements_are_refused_and_nothing_is_written(text, message, tmp_path):
    (tmp_path / "bad.csv").write_text(text)
    result = run_plots(tmp_path, tmp_path / "out")
    assert result.returncode == 2
    assert message in result.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.skipif("MPEVAL_SMOKE_SWEEPS" not in os.environ, reason="ctest runs the sweep that this reads")
def test_a_real_sweep_is_drawn(tmp_path):
    sweeps = Path(os.environ["MPEVAL_SMOKE_SWEEPS"])
    assert (sweeps / "bivariate.csv").read_text().startswith(HEADER.rstrip())
    assert run_plots(sweeps, tmp_path).returncode == 0
    assert (tmp_path / "bivariate.png").read_bytes().startswith(b"\x89PNG")
    assert any(row["peer_microseconds"] for row in read_table(tmp_path / "ratios.csv"))


def test_shared_points_give_each_phase_and_the_slope_of_operations(tmp_path):
    lines = [HEADER]
    for d in (4, 8):
        for phase, seconds in (("prepare", 3), ("evaluate", 2)):
            text = line("amortized", "mpeval", d, d * d, seconds, d**3, phase).replace("bivariate", "shared-bivariate")
            lines.append(text.replace("\n", f"depth=2; remainder_terms={5 * d}\n"))
    (tmp_path / "shared.csv").write_text("".join(lines))
    assert run_plots(tmp_path, tmp_path / "out").returncode == 0
    last = read_table(tmp_path / "out" / "shared-points.csv")[-1]
    assert list(last.values())[2:] == ["64", "3", "2", "512", "1.50", "40"]
