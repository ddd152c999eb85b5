"""Reads the sweeps' CSV files. Columns are found by name, and unknown ones are ignored."""
import csv
import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Optional, TypeVar

Key = TypeVar("Key")


class InputError(Exception):
    """The measurements are missing or malformed."""


@dataclass(frozen=True)
class Workload:
    sweep: str
    ring: str
    variables: int
    degree: int
    terms: int
    polynomials: int
    points: int


@dataclass(frozen=True)
class Row:
    """One phase of one algorithm on one workload, of whose points it may have taken only some."""

    workload: Workload
    algorithm: str
    library: str
    phase: str
    status: str
    planned: bool
    points: int
    seconds: Optional[float]
    operations: Optional[float]
    note: str

    @property
    def is_ours(self) -> bool:
        return self.library == "mpeval"

    def detail(self, name: str) -> Optional[int]:
        """A number that the algorithm reported, if it did."""
        value = dict(part.partition("=")[::2] for part in self.note.split("; ")).get(name, "")
        return int(value) if value.isdecimal() else None

    def per_point(self, measure: str) -> Optional[float]:
        """The "seconds" or "operations" for one point, or None if they were not measured."""
        total = {"seconds": self.seconds, "operations": self.operations}[measure]
        return total / self.points if total else None


def parse_cost(cells: dict[str, str], column: str) -> Optional[float]:
    if cells[column] == "":
        return None
    cost = float(cells[column])
    if not 0 <= cost < math.inf:
        raise ValueError(f"{column} is {cells[column]}")
    return cost


def parse_row(cells: dict[str, str]) -> Row:
    if None in cells or None in cells.values():
        raise ValueError("the row and the header differ in length")
    sizes = (int(cells[column]) for column in ("variables", "degree", "terms", "polynomials", "workload_points"))
    row = Row(
        workload=Workload(cells["sweep"], cells["ring"], *sizes),
        algorithm=cells["algorithm"],
        library=cells["library"],
        phase=cells["phase"],
        status=cells["status"],
        planned=cells["planned"] == "1",
        points=int(cells["points"]),
        seconds=parse_cost(cells, "seconds"),
        operations=parse_cost(cells, "operations"),
        note=cells["note"],
    )
    if row.seconds is not None and min(row.points, int(cells["verified"])) < 1:
        raise ValueError("a time is given for values that were not verified")
    return row


def read_sweep(path: Path) -> list[Row]:
    with path.open(newline="", encoding="utf-8-sig") as file:
        reader = csv.DictReader(file)
        try:
            return [parse_row(cells) for cells in reader]
        except KeyError as error:
            raise InputError(f"{path}:1: there is no column {error}") from error
        except (ValueError, csv.Error) as error:
            raise InputError(f"{path}:{reader.line_num}: {error}") from error


def read_sweeps(folder: Path) -> list[Row]:
    rows = [row for path in sorted(folder.glob("*.csv")) for row in read_sweep(path)]
    if not rows:
        raise InputError(f"{folder} holds no measurements; `./run figures` makes them")
    return rows


def group(rows: Iterable[Row], key: Callable[[Row], Key]) -> dict[Key, list[Row]]:
    """Groups keep the order in which they first appear."""
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return dict(groups)
