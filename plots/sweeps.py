"""Reads a folder of sweeps: the rows of each, its record and its file."""
import re
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Optional

from plots.formulas import Formula, FormulaError
from plots.provenance import Record, read_record
from plots.rows import InputError, Row, Workload, group, read_rows
from plots.runs import AUTO, Run, measured_runs
from plots.series import default_axis, swept_settings
from plots.sizes import MissingSize, sizes_of
from plots.sweep_file import SweepFile, Written, read_sweep_file
from plots.wording import fixed_parts

# The installed package keeps this layout.
BUILT_IN = Path(__file__).resolve().parents[1] / "bench" / "sweeps"


@dataclass(frozen=True, eq=False)
class Sweep:
    name: str
    rows: list[Row]
    records: list[Record]
    file: SweepFile
    # Whether the file is today's built-in one, which the sweep need not have been run from.
    is_borrowed: bool
    # Format 1 has one seed, and counts that depend on the vector level.
    is_format_1: bool

    @cached_property
    def jobs(self) -> list[Workload]:
        return list(dict.fromkeys(row.workload for row in self.rows))

    @cached_property
    def runs(self) -> list[Run]:
        return measured_runs(self.rows)

    @property
    def algorithms(self) -> list[str]:
        """Those that were measured, and "auto" if the file asks for it."""
        return [*dict.fromkeys(run.algorithm for run in self.runs), *([AUTO] if AUTO in self.file.algorithms else [])]

    def against(self, own: Optional[Written], jobs: list[Workload], must_be_positive: bool = False) -> Formula:
        """The size on the horizontal axis, for a claim or a figure that may have its own."""
        written = own or self.file.against
        if written is None:
            return default_axis(jobs)
        self.check(written, jobs, must_be_positive)
        return written.formula

    def check(self, written: Written, jobs: list[Workload], must_be_positive: bool = True) -> None:
        for job in jobs:
            try:
                value = written.formula(sizes_of(job))
                if must_be_positive and value <= 0:
                    raise FormulaError(f"it is {value:g}, and must be positive")
            except FormulaError as error:
                if not (self.is_borrowed and isinstance(error, MissingSize)):
                    raise written.table.mistake(
                        written.key, f"{written.key} \"{written.formula.text}\" at {fixed_parts([job])}: {error}")


def job_of(row: Row) -> Workload:
    """Peers take one thread whatever the job has."""
    return row.workload if row.workload.swept is None else replace(row.workload, threads=0)


def completed(job: Workload, file: SweepFile) -> Workload:
    """With what only the file says of a job in format 1."""
    reuse, depth = file.fixed.get("reuse"), file.fixed.get("depth")
    if job.reuse:
        return job
    return replace(job, reuse=reuse if isinstance(reuse, str) else "none",
                   depth=depth if job.depth is None and isinstance(depth, int) else job.depth)


def with_whole_jobs(rows: list[Row], file: SweepFile) -> list[Row]:
    """Gives the rows of a job one workload, which says all that is swept."""
    jobs = {key: completed(max((row.workload for row in own), key=lambda job: job.threads), file)
            for key, own in group(rows, job_of).items()}
    settings = swept_settings(list(jobs.values()), file.swept)
    whole = {key: replace(job, swept=settings[job]) for key, job in jobs.items()}
    return [replace(row, workload=whole[job_of(row)]) for row in rows]


def refuse_repeats(rows: list[Row]) -> None:
    for first, *others in group(rows, lambda row: (row.workload, row.algorithm, row.phase, row.seed)).values():
        if others:
            raise InputError(f"{others[0].place}: this row occurs twice: {first.place} is also {first.algorithm}'s "
                             f"{first.phase} row for the same job and seed of the sweep {first.workload.sweep}")


def joined(name: str, parts: list[tuple[Path, list[Row]]]) -> Sweep:
    stored = [toml for path, _ in parts if (toml := path.with_suffix(".toml")).exists()]
    is_plain = bool(re.fullmatch(r"[\w-]{1,200}", name))
    if not stored and is_plain and (namesake := parts[0][0].with_name(f"{name}.toml")).exists():
        stored = [namesake]
    built_in = BUILT_IN / f"{name}.toml"
    is_borrowed = not stored and is_plain and built_in.exists()
    file = read_sweep_file(stored[0] if stored else built_in) if stored or is_borrowed else SweepFile()
    as_read = [row for _, rows in parts for row in rows]
    rows = with_whole_jobs(as_read, file)
    refuse_repeats(rows)
    for other in stored[1:]:
        if other.read_bytes() != stored[0].read_bytes():
            raise InputError(f"{other} and {stored[0]} differ, and both are files of the sweep {name}")

    records = [read_record(path.with_suffix(".json")) for path, _ in parts]
    is_format_1 = int(records[0].get("format", 1 if as_read[0].workload.swept is None else 2)) <= 1
    sweep = Sweep(name, rows, records, file, is_borrowed, is_format_1)
    known = dict.fromkeys([*file.contenders, *(row.algorithm for row in rows), AUTO])
    for claim in file.claims:
        if claim.algorithm not in known:
            raise claim.model.table.mistake(
                "algorithm", f"'{claim.algorithm}' takes no part in this sweep, which has {', '.join(known)}")
    return sweep


def holds_measurements(folder: Path) -> bool:
    def is_sweep(path: Path) -> bool:
        with path.open("rb") as file:
            return b"workload_points" in file.readline()

    return any(is_sweep(path) for path in folder.glob("*.csv") if path.is_file())


def read_sweeps(folder: Path) -> list[Sweep]:
    """The folder may be a report's, with the sweeps in sweeps/."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder")
    if (folder / "sweeps").is_dir() and not holds_measurements(folder):
        folder = folder / "sweeps"
    parts: dict[str, list[tuple[Path, list[Row]]]] = {}
    for path in sorted(folder.glob("*.csv"), key=lambda path: path.stem):
        for name, rows in group(read_rows(path), lambda row: row.workload.sweep).items():
            parts.setdefault(name, []).append((path, rows))
    if not parts:
        raise InputError(f"{folder} holds no measurements; mpeval-sweep makes them")
    return [joined(name, own) for name, own in parts.items()]
