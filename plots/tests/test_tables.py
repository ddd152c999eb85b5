from plots.report import make_report
from plots.tests.synthetic import line, records, row, store, write_sweep


def table(folder, lines, name):
    return records(make_report(write_sweep(folder, lines)).tables[name])


def test_the_ratio_is_per_point_to_the_best_peer_and_names_those_skipped(tmp_path):
    lines = [line("direct", 4, 16, 16, phase="prepare"), line("direct", 4, 16, 16), line("horner", 4, 16, 1),
             line("flint-rows", 4, 2, 20), line("flint-mpoly", 4, 1, 15), line("flint-compose", 4, 1, "")]
    ratio, = table(tmp_path, lines, "ratios.csv")
    assert [ratio[name] for name in ("algorithm", "peer", "ratio", "peers_skipped")] == [
        "direct", "flint-rows", "5", "flint-compose"]


def test_our_preparation_is_spread_over_all_points_where_fewer_were_timed(tmp_path):
    lines = [line("direct", 4, 2, 16, phase="prepare"), line("direct", 4, 2, 2), line("flint-rows", 4, 2, 20)]
    assert table(tmp_path, lines, "ratios.csv")[0]["ratio"] == "5"


def test_without_the_planner_it_is_our_fastest_by_the_median_of_the_seeds(tmp_path):
    times = {"horner": (1, 4, 4), "yates": (2, 2, 99), "my-loop": (6, 6, 6)}
    rows = [row(4, seconds, algorithm=name, seed=seed, library="outside" if name == "my-loop" else "mpeval")
            for name, own in times.items() for seed, seconds in enumerate(own)]
    report = make_report(store(tmp_path, rows, '[[figure]]\nkind = "peers"\ncaveat = "Mind this."'))
    ratio, = records(report.tables["ratios.csv"])
    assert (ratio["algorithm"], ratio["peer"], ratio["ratio"]) == ("yates", "my-loop", "3")
    panel, = report.pictures[0].panels
    assert panel.y.ticks[0][1].endswith("3× †") and "whole plane" in panel.caveat and "Mind this." in panel.caveat


def test_a_workload_without_both_sides_has_no_ratio(tmp_path):
    lines = [line("direct", 4, 1, 1), line("direct", 8, 1, ""), line("flint-rows", 8, 1, 1)]
    assert table(tmp_path, lines, "ratios.csv") == []


def test_the_fastest_algorithm_is_judged_on_all_points_with_its_preparation(tmp_path):
    lines = [line("direct", 4, 16, 6, phase="prepare", sweep="map"), line("direct", 4, 16, 2, sweep="map"),
             line("horner", 4, 4, 1, sweep="map"), line("yates", 4, 1, 0.5, sweep="map")]
    choice, = table(tmp_path, lines, "choices.csv")
    assert [choice[name] for name in ("fastest", "seconds", "planned", "loss")] == ["horner", "4", "direct", "2"]


def test_shared_points_give_each_phase_and_the_slope_of_operations(tmp_path):
    lines = [line("amortized", d, d * d, seconds, d**3, phase, "shared-bivariate", f"depth=2; remainder_terms={5 * d}")
             for d in (4, 8) for phase, seconds in (("prepare", 3), ("evaluate", 2))]
    assert list(table(tmp_path, lines, "shared-points.csv")[-1].values())[2:8] == ["64", "3", "2", "512", "1.50", "40"]


def test_the_bgkm_table_gives_sizes_and_where_preparing_pays(tmp_path):
    note = "cells_per_point=46; fields=GF(2^16), GF(2^8); table_bytes=8; table_cells=4"
    rows = [row(32, seconds, 2048, algorithm=name, phase=phase, note=note)
            for name, times in (("direct", (1, 3)), ("bgkm-curves", (5, 1)), ("bgkm-descent", (2, 4)))
            for phase, seconds in zip(("prepare", "evaluate"), times)]
    _, direct, curves, descent = make_report(store(tmp_path, rows, 'table = "bgkm"')).tables["bgkm.csv"]
    assert curves[2:10] == ["bgkm-curves", "4", "8", "46", "5", "977", "2", "2048"]
    assert direct[9] == descent[9] == ""
