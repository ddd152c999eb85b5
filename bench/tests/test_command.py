"""mpeval-sweep as a user runs it. ctest puts the commands, and a Python that has NumPy, on the PATH."""
import csv
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

EXAMPLE = Path(__file__).parents[2] / "examples" / "outside-program"
JOBS = "ring = 'GF(65537)'\nvariables = 2\ndegree = 3\nseeds = 1\nalgorithms = []\n"
EVALUATE = 'mpeval eval --ring "$0" "$1" "$2" -o "$3" --vars x1,x2'


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def sweep(*arguments):
    return subprocess.run(["mpeval-sweep", *arguments], capture_output=True, text=True)


def rows(name):
    return list(csv.DictReader(Path(f"runs/{name}.csv").read_text().splitlines()))


def write_outside(script, jobs=JOBS, keys=""):
    Path("mine.toml").write_text(f"{jobs}[[outside]]\nname = 'script'\n{keys}\ncommand = ['sh', '-c', '{script}', "
                                 "'{ring}', '{polynomial}', '{points}', '{values}']\n")


def outside(*text, options=(), **keys):
    write_outside(*text, **keys)
    return sweep("runs", "mine.toml", "--budget", "smoke", "--limit", "5", *options)


def test_the_example_is_verified_and_reported_on():
    assert sweep("runs", EXAMPLE / "loop.toml", "--budget", "smoke", "--limit", "5").returncode == 0
    own = [row for row in rows("loop") if row["algorithm"] == "numpy-loop"]
    assert len(own) == 15 and all(int(row["verified"]) >= 4 and float(row["startup_seconds"]) > 0 for row in own)
    subprocess.run(["mpeval-report", "runs", "report"], check=True)
    assert "numpy-loop" in Path("report/ratios.csv").read_text()


def test_the_start_up_is_measured_apart():
    # The job's points take more bytes than the start-up's two.
    assert outside(f'sleep 0.6; [ $(wc -c < "$2") -lt 200 ] || sleep 0.3; {EVALUATE}').returncode == 0
    row, = rows("mine")
    assert float(row["startup_seconds"]) >= 0.6
    assert 0.1 < float(row["seconds"]) < 0.6


@pytest.mark.parametrize("ring, keys", [
    ("GF(2^8)", ""), ("GF(3^50)", "format = 'text'"), ("2^127-1", "format = 'text'")])
def test_other_rings_and_several_sparse_polynomials_pass_through_files(ring, keys):
    jobs = JOBS.replace("GF(65537)", ring) + "terms = 5\npolynomials = [1, 3]\n"
    assert outside(EVALUATE, jobs, keys).stderr.count("us a point") == 2


def test_a_program_may_be_timed_on_fewer_points_only_if_it_says_so():
    script = f'[ $(wc -c < "$2") -lt 200 ] || sleep 0.3; {EVALUATE}'
    for keys, is_cut in (("", False), ("per_point = true", True)):
        assert outside(script, JOBS + "points = 5000\n", keys).returncode == 0
        assert (int(rows("mine")[0]["points"]) < 5000) == is_cut


@pytest.mark.parametrize("script, message", [
    (EVALUATE.replace('"$0"', "65539"), "differs from the reference"),
    ("true", "wrote nothing to {values}"),
    ('cp "$2" "$3"', "they have 2 rows and 2 columns"),
    ('echo rubbish > "$3"', "wrote values that do not serve"),
    ("kill -SEGV $$", "ended with code 139 (Segmentation fault)"),
    ("echo broken >&2; exit 4", "ended with code 4: broken"),
    ("echo broken >&2; exit 255", "ended with code 255: broken"),
])
def test_a_faulty_program_ends_the_run_and_nothing_is_written(script, message):
    result = outside(script)
    assert result.returncode == 1 and message in result.stderr
    assert not list(Path("runs").iterdir())


def test_a_program_may_refuse():
    assert outside("echo not mine; exit 3").returncode == 0
    assert [(row["status"], row["note"]) for row in rows("mine")] == [("skipped-refused", "not mine")]


def is_gone(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().split()[2] in "ZX"
    except OSError:
        return True


def test_a_slow_program_is_stopped_with_its_children_and_not_tried_on_more():
    write_outside(f'[ $(wc -c < "$2") -lt 200 ] || {{ sleep 100 & echo $! >> started; wait; }}; {EVALUATE}',
                  JOBS.replace("degree = 3", "degree = [3, 4]"))
    assert sweep("runs", "mine.toml", "--limit", "0.2").returncode == 0
    assert [row["status"] for row in rows("mine")] == ["skipped-budget"] * 2
    child, = Path("started").read_text().split()
    assert is_gone(child)


def test_a_signal_ends_the_program_and_leaves_no_files(tmp_path):
    write_outside("echo $$ > started; exec sleep 100")
    (tmp_path / "tmp").mkdir()
    running = subprocess.Popen(["mpeval-sweep", "runs", "mine.toml"], env={**os.environ, "TMPDIR": "tmp"})
    while running.poll() is None and not (Path("started").exists() and Path("started").read_text()):
        time.sleep(0.01)
    running.send_signal(signal.SIGTERM)
    assert running.wait(20) == 1
    assert is_gone(Path("started").read_text().strip()) and not list(Path("tmp").iterdir())


@pytest.mark.parametrize("arguments, message", [
    (["runs", "points", "bad.toml"], "bad.toml:2: unknown key 'rings'"),
    (["runs", "missing.toml"], "cannot read the file missing.toml"),
    (["runs", "bivarate"], "did you mean bivariate?"),
    (["good.toml"], "the first argument is the folder"),
    (["runs", "good.toml", "--clock", "processor"], "several threads"),
    (["runs", "good.toml", "points"], "an earlier sweep has the name 'points'"),
    (["runs", "good.toml", "--limit", "0"], "--limit takes seconds"),
])
def test_a_mistake_is_found_before_anything_runs(arguments, message):
    Path("bad.toml").write_text("\nrings = 7")
    Path("good.toml").write_text("name = 'points'\nring = 7\nvariables = 1\ndegree = 1\nthreads = [1, 2]")
    result = sweep(*arguments)
    assert result.returncode == 2 and message in result.stderr
    assert sorted(path.name for path in Path().iterdir()) == ["bad.toml", "good.toml"]


def test_a_built_in_sweep_is_a_file_to_start_from():
    stored = Path(__file__).parents[1] / "sweeps"
    assert {line.split()[0] for line in sweep("--list").stdout.splitlines()} == {path.stem for path in stored.iterdir()}
    Path("mine.toml").write_bytes(b"\xef\xbb\xbf" + sweep("--show", "points").stdout.replace("\n", "\r\n").encode())
    assert sweep("--check", "mine.toml").stdout == sweep("--check", "points").stdout.replace("points", "mine") != ""


def test_only_an_unchanged_copy_of_a_sweeps_file_is_replaced():
    def run(folder, degree):
        Path("elsewhere").mkdir(exist_ok=True)
        Path("elsewhere/mine.toml").write_text(f"ring = 7\nvariables = 1\ndegree = {degree}\n")
        return sweep(folder, "elsewhere/mine.toml", "--budget", "smoke").returncode

    for own in (Path("mine.csv"), Path("mine.json")):
        own.write_text("[1,2]\n")
        assert run(".", 1) == 2 and own.read_text() == "[1,2]\n"
        own.unlink()
    assert run("runs", 1) == run("runs", 2) == 0
    edited = Path("runs/mine.toml").read_text() + "# edited\n"
    Path("runs/mine.toml").write_text(edited)
    assert run("runs", 3) == 2
    assert sweep("runs", "runs/mine.toml", "--budget", "smoke").returncode == 0
    assert run("runs", 3) == 2 and Path("runs/mine.toml").read_text() == edited
