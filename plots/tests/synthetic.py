"""Sweeps with known answers."""
import csv
from collections.abc import Callable
from pathlib import Path
from typing import Any, Union

from plots.report import make_report

# The first stored format, spelt out so that a reader which drops it fails here.
HEADER = (
    "algorithm,ring,variables,degree,total_degree,terms,points,polynomials,phase,threads,isa,seconds,seconds_min,"
    "repetitions,operations,peak_bytes,verified,sweep,library,status,planned,workload_points,estimated_seconds,note\n"
)
TESTS = Path(__file__).parent
ROOT = TESTS.parents[1]

Cell = Union[float, str]
Cells = dict[str, Any]


def line(algorithm: str, d: int, points: int, seconds: Cell, operations: Cell = "", phase: str = "evaluate",
         sweep: str = "bivariate", note: str = "", planned: str = "direct", workload_points: int = 0) -> str:
    """In format 1."""
    status = "measured" if seconds else "skipped-budget"
    library = "flint" if algorithm.startswith("flint") else "mpeval"
    return (
        f"{algorithm},GF(7),2,{d - 1},{2 * d - 2},{d * d},{points},1,{phase},1,,{seconds},{seconds},3,{operations},,4,"
        f"{sweep},{library},{status},{int(algorithm == planned)},{workload_points or d * d},1,{note}\n"
    )


def write_sweep(folder: Path, lines: list[str]) -> Path:
    (folder / "sweep.csv").write_text(HEADER + "".join(lines))
    return folder


def row(d: int, seconds: Cell, operations: Cell = "", **others: Cell) -> Cells:
    """In format 2: by default of `horner`, in a sweep of the degree at as many points as terms."""
    cells: Cells = dict(zip(HEADER.strip().split(","), line("horner", d, d * d, seconds, operations).split(",")))
    cells.update(sweep="mine", note="", point_set="random", seed=1, support="box", nodes="", depth="", block_size="",
                 reuse="none", one_off="", ring_bits=2.807, ring_degree=1, characteristic=7, swept=f"degree={d - 1}",
                 phase_operations="", counted_note="", startup_seconds="")
    return {**cells, **others}


def write_table(path: Path, rows: list[Cells]) -> None:
    path.parent.mkdir(exist_ok=True)
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def store(folder: Path, rows: list[Cells], toml: str = "") -> Path:
    write_table(folder / "mine.csv", rows)
    if toml:
        (folder / "mine.toml").write_text(toml, encoding="utf-8")
    return folder


def claim(model: str, measure: str = "operations", extra: str = "", algorithm: str = "horner") -> str:
    return f'[[claim]]\nalgorithm = "{algorithm}"\nmeasure = "{measure}"\nmodel = "{model}"\n{extra}\n'


def records(table: list[list[str]]) -> list[dict[str, str]]:
    return [dict(zip(table[0], cells, strict=True)) for cells in table[1:]]


def read_table(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines()))


def fits(folder: Path, **wanted: str) -> list[dict[str, str]]:
    return [fit for fit in records(make_report(folder).tables["exponents.csv"]) if wanted.items() <= fit.items()]


def copy_scaled(source: Path, folder: Path, algorithm: str, columns: str, factor: Callable[[Cells], float]) -> Path:
    """Copies one sweep, with some of an algorithm's measurements multiplied."""
    rows = read_table(source)
    for cells in rows:
        for column in columns.split():
            if cells["algorithm"] == algorithm and cells[column]:
                cells[column] = str(float(cells[column]) * factor(cells))
    write_table(folder / source.name, rows)
    for path in (source.with_suffix(".json"), source.with_suffix(".toml")):
        if path.exists():
            (folder / path.name).write_bytes(path.read_bytes())
    return folder
