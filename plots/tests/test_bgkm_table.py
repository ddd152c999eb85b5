from plots.bgkm_table import bgkm_table
from plots.rows import Row, Workload


def phases(algorithm, prepare, evaluate, note=""):
    workload = Workload("bgkm-subfield", "GF(2^16)", 3, 15, 4096, 1, 1024)
    return [Row(workload, algorithm, "mpeval", phase, "measured", False, 1024, seconds, 2048, note)
            for phase, seconds in (("prepare", prepare), ("evaluate", evaluate))]


def test_the_table_gives_sizes_and_where_preparing_pays():
    note = "cells_per_point=46; fields=GF(2^16), GF(2^8); table_bytes=8; table_cells=4"
    rows = phases("direct", 1, 3) + phases("bgkm-curves", 5, 1, note) + phases("bgkm-descent", 2, 4)
    _, direct, curves, descent = bgkm_table(rows)
    assert curves[2:] == ["bgkm-curves", "4", "8", "46", "5", "977", "2", "2048"]
    assert direct[-1] == descent[-1] == ""
