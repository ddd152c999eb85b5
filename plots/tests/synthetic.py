"""Sweeps with known answers."""
import csv
from pathlib import Path
from typing import Union

# The first stored format, spelt out so that a reader which drops it fails here.
HEADER = (
    "algorithm,ring,variables,degree,total_degree,terms,points,polynomials,phase,threads,isa,seconds,seconds_min,"
    "repetitions,operations,peak_bytes,verified,sweep,library,status,planned,workload_points,estimated_seconds,note\n"
)

Cell = Union[float, str]


def line(algorithm: str, d: int, points: int, seconds: Cell, operations: Cell = "", phase: str = "evaluate",
         sweep: str = "bivariate", note: str = "", planned: str = "direct", workload_points: int = 0) -> str:
    status = "measured" if seconds else "skipped-budget"
    library = "flint" if algorithm.startswith("flint") else "mpeval"
    return (
        f"{algorithm},GF(7),2,{d - 1},{2 * d - 2},{d * d},{points},1,{phase},1,,{seconds},{seconds},3,{operations},,4,"
        f"{sweep},{library},{status},{int(algorithm == planned)},{workload_points or d * d},1,{note}\n"
    )


def write_sweep(folder: Path, lines: list[str]) -> Path:
    (folder / "sweep.csv").write_text(HEADER + "".join(lines))
    return folder


def records(table: list[list[str]]) -> list[dict[str, str]]:
    return [dict(zip(table[0], row, strict=True)) for row in table[1:]]


def read_table(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines()))
