"""Reads a sweep's CSV file. Columns are found by name, unknown ones are ignored, and later ones may be missing."""
import csv
import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Optional, TypeVar

Item = TypeVar("Item")
Key = TypeVar("Key")
# Keys of a sweep's file, with their values as written there.
Settings = tuple[tuple[str, str], ...]
TASKS = ("evaluation", "interpolation", "composition", "factorisation")


class InputError(Exception):
    """The measurements, a sweep's file or an option are missing or malformed."""


@dataclass(frozen=True)
class Workload:
    """A job. What a stored sweep does not record is None or empty."""

    sweep: str
    ring: str
    variables: int
    degree: int
    terms: int
    polynomials: int
    points: int
    total_degree: int = 0
    threads: int = 1
    point_set: str = "random"
    support: str = ""
    reuse: str = ""
    one_off: str = ""
    nodes: Optional[int] = None
    depth: Optional[int] = None
    block_size: Optional[int] = None
    ring_bits: Optional[float] = None
    ring_degree: Optional[int] = None
    characteristic: Optional[int] = None
    swept: Optional[Settings] = None
    task: str = "evaluation"

    def setting(self, key: str) -> str:
        """Empty unless it is swept."""
        return dict(self.swept or ()).get(key, "")


@dataclass(frozen=True)
class Row:
    """One phase of one algorithm on one workload and seed. It may have taken only some of the points."""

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
    seconds_min: Optional[float] = None
    seed: Optional[int] = None
    isa: str = ""
    phase_operations: dict[str, float] = field(default_factory=dict)
    counted_note: str = ""
    # Its file and line.
    place: str = ""

    @property
    def is_ours(self) -> bool:
        return self.library == "mpeval"

    @property
    def is_lost_in_noise(self) -> bool:
        """An outside program's time cannot then be told from that of its start."""
        return self.detail("within_startup_noise", is_timed=True) == 1

    def detail(self, name: str, is_timed: bool = False) -> Optional[int]:
        """A number that the algorithm reported, if it did: in the timed run, or else in the counted one."""
        value = dict(pairs(self.note if is_timed else self.counted_note or self.note)).get(name, "")
        return int(value) if value.isdecimal() else None


def pairs(text: str) -> Settings:
    """Of `a=1; b=2`."""
    parts = (part.partition("=") for part in text.split("; ") if part)
    return tuple((name, value) for name, _, value in parts)


def parse_cost(name: str, text: str) -> Optional[float]:
    if text == "":
        return None
    try:
        cost = float(text)
    except ValueError:
        raise ValueError(f"{name} is '{text}', which is not a number") from None
    if not 0 <= cost < math.inf:
        raise ValueError(f"{name} is {text}")
    return cost


def parse_size(name: str, text: str) -> int:
    digits = text.strip()
    if not digits.isdecimal():
        raise ValueError(f"{name} is '{text}', which is not a count")
    # Python refuses to convert more than 4,300 digits at once.
    value = 0
    for start in range(0, len(digits), 4000):
        part = digits[start:start + 4000]
        value = value * 10**len(part) + int(part)
    return value


def parse_row(cells: dict[str, str], place: str) -> Row:
    if None in cells or None in cells.values():
        raise ValueError("the row and the header differ in length")

    def size(column: str) -> int:
        return parse_size(column, cells[column])

    def size_if_any(column: str) -> Optional[int]:
        return size(column) if cells.get(column) else None

    workload = Workload(
        cells["sweep"], cells["ring"], size("variables"), size("degree"), size("terms"), size("polynomials"),
        size("workload_points"), size("total_degree"), size_if_any("threads") or 1, cells.get("point_set") or "random",
        cells.get("support", ""), cells.get("reuse", ""), cells.get("one_off", ""), size_if_any("nodes"),
        size_if_any("depth"), size_if_any("block_size"), parse_cost("ring_bits", cells.get("ring_bits", "")),
        size_if_any("ring_degree"), size_if_any("characteristic"), pairs(cells["swept"]) if "swept" in cells else None,
        cells.get("task") or "evaluation")
    row = Row(
        workload=workload,
        algorithm=cells["algorithm"],
        library=cells["library"],
        phase=cells["phase"],
        status=cells["status"],
        planned=cells["planned"] == "1",
        points=size("points"),
        seconds=parse_cost("seconds", cells["seconds"]),
        operations=parse_cost("operations", cells["operations"]),
        note=cells["note"],
        peak_bytes=parse_cost("peak_bytes", cells["peak_bytes"]),
        seconds_min=parse_cost("seconds_min", cells.get("seconds_min", "")),
        seed=size_if_any("seed"),
        isa=cells.get("isa", ""),
        phase_operations={name: parse_cost(f"the count of {name}", value or "missing") or 0
                          for name, value in pairs(cells.get("phase_operations", ""))},
        counted_note=cells.get("counted_note", ""),
        place=place,
    )
    if row.seconds is not None and min(row.points, size("verified")) < 1:
        raise ValueError("a time is given for values that were not verified")
    if min(workload.variables, workload.terms, workload.points) < 1:
        raise ValueError("a workload needs a variable, a term and a point")
    if row.phase not in ("prepare", "evaluate"):
        raise ValueError(f"phase is '{row.phase}', and must be prepare or evaluate")
    if workload.task not in TASKS:
        raise ValueError(f"task is '{workload.task}', and must be one of {', '.join(TASKS)}")
    if not workload.sweep or not row.algorithm:
        raise ValueError("a row must name its sweep and its algorithm")
    return row


def read_rows(path: Path) -> list[Row]:
    with path.open(newline="", encoding="utf-8-sig") as file:
        reader = csv.DictReader(file)
        try:
            return [parse_row(cells, f"{path}:{reader.line_num}") for cells in reader]
        except KeyError as error:
            raise InputError(f"{path}:1: there is no column {error}") from error
        except (ValueError, csv.Error) as error:
            raise InputError(f"{path}:{max(reader.line_num, 1)}: {error}") from error


def group(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    """Groups keep the order in which they first appear."""
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)
