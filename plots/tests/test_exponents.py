"""Which measurements go into which fit."""
import pytest

from plots.report import make_report
from plots.tests.synthetic import claim, fits, line, row, store, write_sweep

SIZES = [8, 16, 32, 64, 128, 256, 512]


def columns(found, names):
    return [tuple(fit[name] for name in names.split()) for fit in found]


def curves(folder):
    return [{curve.label: curve.points for curve in panel.curves} for panel in make_report(folder).pictures[0].panels]


def test_a_sweep_without_a_file_gets_fits_without_verdicts_and_a_figure(tmp_path):
    write_sweep(tmp_path, [line("novel", d, 2, 1e-9 * d**2, d, sweep="theirs") for d in SIZES])
    assert columns(fits(tmp_path), "sweep algorithm measure against exponent verdict") == [
        ("theirs", "novel", "operations", "d", "3.000", ""), ("theirs", "novel", "seconds", "d", "4.000", "")]
    report = make_report(tmp_path)
    assert [picture.name for picture in report.pictures] == ["theirs"]
    assert "| novel | theirs | seconds | d, 8–512 | 4.00 ± 0.00 |" in report.page


def test_the_file_beside_a_sweep_comes_before_the_built_in_one(tmp_path):
    write_sweep(tmp_path, [line("horner", d, d * d, 1, d**4) for d in SIZES])
    assert columns(fits(tmp_path, measure="operations"), "verdict") == [("confirmed",)]
    (tmp_path / "sweep.toml").write_text(claim("d^3"))
    assert columns(fits(tmp_path, measure="operations"), "verdict") == [("contradicted",)]


@pytest.mark.parametrize("least, first", [(0, "8"), (16, "16"), (17, "32"), (256, "32"), (10**6, "32")])
def test_from_gives_way_until_five_sizes_are_fitted(least, first, tmp_path):
    store(tmp_path, [row(d, 1, d) for d in SIZES], claim("d", extra=f"from = {least}"))
    assert columns(fits(tmp_path, measure="operations"), "size_from size_to") == [(first, "512")]


def test_in_format_1_it_gives_way_only_to_three(tmp_path):
    write_sweep(tmp_path, [line("horner", d, 1, 1, d) for d in SIZES])
    (tmp_path / "sweep.toml").write_text(claim("d", extra="from = 512"))
    assert columns(fits(tmp_path, measure="operations"), "size_from sizes") == [("128", "3")]


@pytest.mark.parametrize("has_column", [True, False])
def test_each_value_of_another_key_is_a_series(has_column, tmp_path):
    rows = [row(d, 1, d**power, ring=ring, swept=f"ring={ring}; degree={d - 1}")
            for ring, power, sizes in (("GF(5)", 2, SIZES[:4]), ("GF(7)", 3, SIZES[4:])) for d in sizes]
    for cells in [] if has_column else rows:
        del cells["swept"]
    store(tmp_path, rows, claim("d^2"))
    assert columns(fits(tmp_path, measure="operations"), "series exponent verdict") == [
        ("ring=GF(5)", "2.000", "confirmed"), ("ring=GF(7)", "3.000", "contradicted")]
    assert [len(panel["horner"]) for panel in curves(tmp_path)] == [4, 4, 3, 3]


def test_the_axis_is_the_key_that_moves_the_size(tmp_path):
    rows = [row(d, 1, d**2 * points, points=points, workload_points=points, swept=f"degree={d - 1}; points={points}")
            for d in SIZES[:4] for points in (10, 100, 1000)]
    store(tmp_path, rows, claim("points", extra='against = "N"') + claim("d", extra="where = { points = 100 }"))
    assert columns(fits(tmp_path, measure="operations"), "against series exponent") == [
        *(("points", f"degree={d - 1}", "1.000") for d in SIZES[:4]), ("d", "points=100", "2.000")]


def test_cases_whose_keys_move_in_step_are_one_series(tmp_path):
    store(tmp_path, [row(d, 1, d**2, swept=f"degree={d - 1}; points={d * d}") for d in SIZES])
    assert columns(fits(tmp_path, measure="operations"), "series sizes") == [("", "7")]


def test_two_jobs_of_one_size_both_stay(tmp_path):
    rows = [row(8, 1, cost, ring=ring, ring_bits=bits, swept=f"ring={ring}")
            for ring, bits, cost in (("GF(4)", 2, 1), ("GF(16)", 4, 2), ("Z/16", 4, 8), ("GF(256)", 8, 16))]
    assert columns(fits(store(tmp_path, rows), measure="operations"), "against local_slopes") == [
        ("ring_bits", "2.00 2.00")]
    assert len(curves(tmp_path)[1]["horner"]) == 4


def test_a_peer_on_one_thread_stays_with_its_job(tmp_path):
    rows = [row(8, seconds, threads=own, swept=f"threads={threads}", algorithm=name, library=library)
            for threads in (1, 2, 4)
            for name, library, own, seconds in (("peer", "ntl", 1, 1), ("horner", "mpeval", threads, 1 / threads))]
    assert columns(fits(store(tmp_path, rows)), "algorithm against exponent") == [
        ("peer", "threads", "0.000"), ("horner", "threads", "-1.000")]


def test_a_phase_is_fitted_and_drawn_apart(tmp_path):
    rows = [row(d, 1, d**3 + 99 * d, phase_operations=f"products={d**3}; trees={99 * d}") for d in SIZES]
    store(tmp_path, rows, claim("d", extra='phase = "trees"') + '[[figure]]\npanels = ["phases"]')
    assert columns(fits(tmp_path, verdict="confirmed"), "phase exponent") == [("trees", "1.000")]
    assert len(fits(tmp_path, measure="operations", phase="")) == 1
    assert curves(tmp_path)[0]["products"][0] == pytest.approx((8, 512))


def test_a_phase_is_a_share_of_the_operations_and_cannot_hide_their_growth(tmp_path):
    rows = [row(d, 1, d * 2 * d, phase_operations=f"products={d}; trees={d}") for d in SIZES]
    assert columns(fits(store(tmp_path, rows, claim("d", extra='phase = "trees"')), phase="trees"), "verdict") == [
        ("contradicted",)]


def test_a_renamed_table_keeps_the_claims_of_its_sweep(tmp_path):
    store(tmp_path, [row(d, 1, d) for d in SIZES], claim("d"))
    (tmp_path / "mine.csv").rename(tmp_path / "other.csv")
    assert len(fits(tmp_path, verdict="confirmed")) == 1


def test_the_whole_job_has_its_preparation_and_all_its_points(tmp_path):
    rows = [cells for d in SIZES for cells in (row(d, 1, d**3 / 2, phase="prepare"), row(d, 1, d / 2, points=1))]
    store(tmp_path, rows, claim("d^3", "total_operations"))
    assert columns(fits(tmp_path, verdict="confirmed"), "measure quantity low high") == [
        ("total_operations", "whole job", "3.000", "3.000")]


def test_auto_is_the_planned_rows(tmp_path):
    rows = [row(d, d**2 if (d < 64) == (name == "horner") else 1, 1, algorithm=name,
                planned=int((d < 64) == (name == "horner"))) for d in SIZES for name in ("horner", "direct")]
    store(tmp_path, rows, claim("d^2", "seconds", algorithm="auto"))
    assert columns(fits(tmp_path, algorithm="auto", measure="seconds"), "sizes verdict") == [("7", "confirmed")]
    assert len(curves(tmp_path)[1]["auto"]) == 7


def test_details_come_from_the_counted_run(tmp_path):
    rows = [row(d, 1, note="table_cells=1", counted_note=f"table_cells={d * d}") for d in SIZES]
    assert columns(fits(store(tmp_path, rows, claim("d^2", "table_cells")), measure="table_cells"), "verdict") == [
        ("confirmed",)]


@pytest.mark.parametrize("cells, sizes", [
    (dict(note="within_startup_noise=1"), "6"),
    (dict(note="tables_kept=0", reuse="polynomials"), "6"),
    (dict(note="tables_kept=0"), "7"),
])
def test_times_that_are_not_the_evaluations_are_left_out(cells, sizes, tmp_path):
    rows = [row(d, d, **{**cells, **({"note": ""} if d > 8 else {})}) for d in SIZES]
    assert columns(fits(store(tmp_path, rows)), "sizes") == [(sizes,)]


@pytest.mark.parametrize("lost, sizes", [(1, "7"), (2, "6")])
def test_a_seed_that_outlasts_the_start_up_by_chance_is_left_out(lost, sizes, tmp_path):
    rows = [row(d, d, seed=seed, note="within_startup_noise=1" * (d == 8 and seed < lost))
            for d in SIZES for seed in range(3)]
    assert columns(fits(store(tmp_path, rows)), "sizes") == [(sizes,)]


@pytest.mark.parametrize("where, found", [
    ("ring = 1000", 1), ('layout = "trimmed-grid"', 1), ("nu = 1, n = 2", 1), ('ring = "Z/7"', 0), ("depth = 1", 0)])
def test_where_takes_settings_and_sizes_that_are_not_swept(where, found, tmp_path):
    rows = [row(d, 1, d, ring="1000", point_set="grid") for d in SIZES]
    assert len(fits(store(tmp_path, rows, claim("+d", extra=f"where = {{ {where} }}")), verdict="confirmed")) == found


def test_where_takes_a_formula_as_it_was_swept(tmp_path):
    rows = [row(d, 1, d**power, depth=depth(d), swept=f"degree={d - 1}; depth={written}")
            for written, depth, power in (("0", lambda d: 0, 2), ("d", lambda d: d, 1)) for d in SIZES]
    store(tmp_path, rows, 'against = "d"\n' + claim("d", extra='where = { depth = "d" }'))
    assert len(fits(tmp_path, verdict="confirmed")) == 1 and not fits(tmp_path, verdict="contradicted")


def test_a_model_that_nears_the_end_of_the_floats_is_judged_and_drawn(tmp_path):
    store(tmp_path, [row(d, 1, 1e9 * d) for d in SIZES], claim("4^(d - 1)"))
    assert "below" in make_report(tmp_path).texts()["panels/scaling-horner-mine-operations.tex"].decode()


def test_a_peer_that_was_not_built_and_a_short_series_are_not_measured(tmp_path):
    toml = 'peers = ["flint-rows"]\n' + claim("d", "seconds", algorithm="flint-rows") + claim("d")
    store(tmp_path, [row(d, 1, d) for d in SIZES[:2]], toml)
    assert fits(tmp_path) == []
    assert [cells[-1] for cells in make_report(tmp_path).tally] == ["Not measured", "1", "1"]


def test_scaling_up_from_fewer_points_confirms_nothing_about_the_points(tmp_path):
    def verdicts(most):
        rows = [row(4, 1, min(count, most), points=min(count, most), workload_points=count, swept=f"points={count}")
                for count in SIZES]
        return columns(fits(store(tmp_path, rows, claim("points")), measure="operations"), "verdict size_to")

    assert (verdicts(512), verdicts(64), verdicts(8)) == ([("confirmed", "512")], [("confirmed", "64")], [])


def test_the_default_axis_has_enough_values_for_a_fit(tmp_path):
    rows = [row(d, count, points=count, workload_points=count, swept=f"degree={d - 1}; points={count}")
            for d in (4, 8) for count in SIZES]
    assert columns(fits(store(tmp_path, rows)), "against series") == [("points", "degree=3"), ("points", "degree=7")]
    rows = [row(d, d, degree=max(d, 16) - 1) for d in SIZES]
    assert columns(fits(store(tmp_path, rows)), "against exponent") == [("terms", "0.500")]


@pytest.mark.parametrize("extra, verdicts", [("", []), ('against = "ring_bits"', ["confirmed"] * 2)])
def test_a_default_axis_along_which_the_model_stands_still_confirms_nothing(extra, verdicts, tmp_path):
    rows = [row(d, 1, d**4, ring=f"Z/2^{bits}", ring_bits=bits, swept=f"ring=Z/2^{bits}; degree={d - 1}")
            for bits in (8, 16, 32) for d in (4, 6)]
    store(tmp_path, rows, claim("terms", extra=extra))
    assert [fit["verdict"] for fit in fits(tmp_path) if fit["verdict"]] == verdicts
