import json
import random

import pytest

from plots.__main__ import main
from plots.tests.synthetic import TESTS, copy_scaled, line, row, store, write_sweep

SIZES = [8, 16, 32, 64, 128]


def noisy_run(folder, seed, seeds=3, noise=0.2, slower=lambda algorithm, d: 1, **cells):
    generator = random.Random(seed)
    rows = []
    for algorithm in ("horner", "direct", "yates"):
        for d in SIZES:
            for own in range(seeds):
                times = sorted(d * slower(algorithm, d) * generator.lognormvariate(0, noise) for _ in range(3))
                rows.append(row(d, times[1], d**4, algorithm=algorithm, seed=own, seconds_min=times[0], **cells))
    return store(folder, rows)


@pytest.fixture
def compare(capsys):
    return lambda old, new: (main(["--compare", str(old), str(new)]), capsys.readouterr().out)


@pytest.mark.parametrize("seeds, noise", [(3, 0.4), (1, 0.15)])
def test_noise_passes_and_one_algorithm_at_twice_the_time_fails(seeds, noise, tmp_path, compare):
    for trial in range(15):
        old = noisy_run(tmp_path / "old", trial, seeds, noise)
        assert compare(old, noisy_run(tmp_path / "new", 100 + trial, seeds, noise))[0] == 0
        doubled = noisy_run(tmp_path / "new", 100 + trial, seeds, noise, lambda name, d: 2 if name == "direct" else 1)
        code, text = compare(old, doubled)
        assert code == 1 and text.splitlines()[1].split()[:3] == ["slower", "mine", "direct"]
        assert compare(doubled, old)[0] == 0


@pytest.mark.parametrize("noise, code", [(0.01, 1), (0.8, 0)])
def test_one_slow_job_counts_only_beyond_the_measured_noise(noise, code, tmp_path, compare):
    new = noisy_run(tmp_path / "new", 2, 3, noise, lambda name, d: 2 if (name, d) == ("direct", 64) else 1)
    assert compare(noisy_run(tmp_path / "old", 1, 3, noise), new)[0] == code


@pytest.mark.parametrize("noise, factor, slowed, code", [
    (0.01, 1.45, "horner direct yates", 1), (0.15, 1.45, "horner direct yates", 0), (0.15, 1.6, "direct", 1),
    (0.01, 1.2, "direct", 0), (0.3, 2, "horner direct yates", 1),
])
def test_what_all_algorithms_share_may_be_a_noisy_machines(noise, factor, slowed, code, tmp_path, compare):
    new = noisy_run(tmp_path / "new", 1, 3, noise, lambda name, d: factor if name in slowed else 1)
    assert compare(noisy_run(tmp_path / "old", 1, 3, noise), new)[0] == code


def test_one_interrupted_seed_is_no_change_and_hides_none(tmp_path, compare):
    old = noisy_run(tmp_path / "old", 1, noise=0.02)
    new = copy_scaled(old / "mine.csv", tmp_path / "new", "direct", "seconds seconds_min",
                      lambda cells: 30 if (cells["degree"], cells["seed"]) == ("31", "1") else 1)
    assert compare(old, new)[0] == 0
    assert compare(old, copy_scaled(new / "mine.csv", tmp_path / "both", "yates", "seconds", lambda _: 2))[0] == 1


def test_a_count_that_grows_by_a_hundredth_fails(tmp_path, compare):
    old = noisy_run(tmp_path / "old", 1)
    new = copy_scaled(old / "mine.csv", tmp_path / "new", "yates", "operations",
                      lambda cells: 1.01 if cells["degree"] == "31" else 1)
    code, text = compare(old, new)
    assert code == 1 and text.splitlines()[1].split()[:6] == "counts more mine yates evaluate degree=31".split()
    assert compare(new, old)[0] == 0


def test_a_stored_run_equals_itself_and_not_its_double(tmp_path, compare):
    old = TESTS / "release-1"
    assert compare(old, copy_scaled(old / "sweeps" / "bivariate.csv", tmp_path, "direct", "", lambda _: 1))[0] == 0
    copy_scaled(old / "sweeps" / "bivariate.csv", tmp_path, "direct", "seconds seconds_min", lambda _: 2)
    assert compare(old, tmp_path)[0] == 1


def test_runs_on_different_parts_of_the_points_are_compared_per_point(tmp_path, compare):
    old = store(tmp_path / "old", [row(d, 1, 1000, points=10) for d in SIZES])
    assert compare(old, store(tmp_path / "new", [row(d, 4, 4100, points=40) for d in SIZES]))[0] == 0
    assert compare(old, store(tmp_path / "new", [row(d, 1, 500, points=5) for d in SIZES]))[0] == 1


def test_counts_of_different_formats_or_vector_levels_are_not_compared(tmp_path, compare):
    old = write_sweep(tmp_path, [line("horner", d, d * d, 1, 1000, sweep="mine") for d in SIZES])
    code, text = compare(old, store(tmp_path / "new", [row(d, 1, 2000) for d in SIZES]))
    assert code == 0 and "not held against those of format 2" in text
    (tmp_path / "new" / "mine.json").write_text('{"format": 1}')
    assert compare(old, tmp_path / "new")[0] == 1
    code, text = compare(old, store(tmp_path / "new", [row(d, 1, 2000, isa="avx2") for d in SIZES]))
    assert code == 0 and "vector level, which differs" in text


def test_it_says_what_else_differs(tmp_path, compare):
    for name, sizes, clock in (("old", SIZES[:3], "wall"), ("new", SIZES[1:], "processor")):
        store(tmp_path / name, [row(d, 1) for d in sizes])
        (tmp_path / name / "mine.json").write_text(json.dumps({"processor": name.upper(), "clock": clock}))
    code, text = compare(tmp_path / "old", tmp_path / "new")
    assert code == 0
    assert "The processor differs" in text and "wall, and now processor" in text
    assert "Only in OLD: horner in mine, at degree=7\n" in text
    assert "Only in NEW: horner in mine, at degree=63 | degree=127\n" in text


def test_runs_that_share_nothing_are_refused(tmp_path, capsys):
    old, new = noisy_run(tmp_path / "old", 1), noisy_run(tmp_path / "new", 1, depth=2)
    assert main(["--compare", str(old), str(new)]) == 2
    assert "share no measurement" in capsys.readouterr().err


@pytest.mark.parametrize("limit, code", [(1.5, 1), (0.5, 0)])
def test_a_job_that_no_longer_fits_the_same_budget_is_slower(limit, code, tmp_path, compare):
    for name, last, own_limit in (("old", 1, 1.5), ("new", "", limit)):
        store(tmp_path / name, [row(4, 1), row(8, last)])
        (tmp_path / name / "mine.json").write_text(json.dumps({"format": 2, "limit_seconds": own_limit}))
    assert compare(tmp_path / "old", tmp_path / "new")[0] == code
