"""Reads the sweeps' CSV files. Columns are found by name, and unknown ones are ignored."""
import csv
import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Optional, TypeVar

Item = TypeVar("Item")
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
    total_degree: int = 0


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
    peak_bytes: Optional[float] = None

    @property
    def is_ours(self) -> bool:
        return self.library == "mpeval"

    def reported(self, name: str) -> str:
        """What the algorithm said of one of its choices. Empty if it said nothing."""
        return dict(part.partition("=")[::2] for part in self.note.split("; ")).get(name, "")

    def detail(self, name: str) -> Optional[int]:
        """A number that the algorithm reported, if it did."""
        value = self.reported(name)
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


def parse_size(cells: dict[str, str], column: str) -> int:
    if not cells[column].strip().isdecimal():
        raise ValueError(f"{column} is '{cells[column]}', which is not a count")
    return int(cells[column])


def parse_row(cells: dict[str, str]) -> Row:
    if None in cells or None in cells.values():
        raise ValueError("the row and the header differ in length")
    columns = ("variables", "degree", "terms", "polynomials", "workload_points", "total_degree")
    sizes = (parse_size(cells, column) for column in columns)
    row = Row(
        workload=Workload(cells["sweep"], cells["ring"], *sizes),
        algorithm=cells["algorithm"],
        library=cells["library"],
        phase=cells["phase"],
        status=cells["status"],
        planned=cells["planned"] == "1",
        points=parse_size(cells, "points"),
        seconds=parse_cost(cells, "seconds"),
        operations=parse_cost(cells, "operations"),
        note=cells["note"],
        peak_bytes=parse_cost(cells, "peak_bytes"),
    )
    if row.seconds is not None and min(row.points, parse_size(cells, "verified")) < 1:
        raise ValueError("a time is given for values that were not verified")
    if min(row.workload.variables, row.workload.terms, row.workload.points) < 1:
        raise ValueError("a workload needs a variable, a term and a point")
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


def group(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    """Groups keep the order in which they first appear."""
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)
