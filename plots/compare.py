"""Sets two runs side by side."""
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, median
from typing import Optional

from plots.changes import Pair, Side, TimeChange, time_changes
from plots.provenance import values_of
from plots.rows import InputError, Row, Workload, group
from plots.sweeps import Sweep, read_sweeps
from plots.wording import Table, as_columns, fixed_parts, number, plural, swept_text, three_digits

# Where any of these differs, so may the times.
CONDITIONS = ("processor", "clock", "isa", "build_type", "compiler")
# Algorithms search and retry, so their counts depend a little on the input.
OTHER_SEED = 1.005


@dataclass(frozen=True)
class Comparison:
    text: str
    is_worse: bool


def job_key(job: Workload, has_format_1: bool) -> Hashable:
    """Two files may write the same job differently, and format 1 records less of it."""
    sizes = (job.ring, job.variables, job.degree, job.total_degree, job.terms, job.polynomials, job.points, job.threads,
             job.point_set, job.task)
    return sizes if has_format_1 else (sizes, job.support, job.reuse, job.one_off, job.nodes, job.depth, job.block_size)


def sides_of(sweep: Sweep, has_format_1: bool,
             takes: Callable[[Row], bool] = lambda row: row.seconds is not None) -> dict[Hashable, Side]:
    alike = group(sweep.jobs, lambda job: job_key(job, has_format_1))
    keys = {job: (key, job.swept if len(jobs) > 1 else None) for key, jobs in alike.items() for job in jobs}
    taken = filter(takes, sweep.rows)
    return {key: Side(rows)
            for key, rows in group(taken, lambda row: (keys[row.workload], row.algorithm, row.phase)).items()}


def why_counts_differ(old: Sweep, new: Sweep) -> str:
    """Empty if they can be compared."""
    if old.is_format_1 != new.is_format_1:
        return "Counts of format 1 depend on the vector level, and are not held against those of format 2."
    levels = ({row.isa for row in sweep.rows if row.isa} for sweep in (old, new))
    if old.is_format_1 and next(levels) != next(levels):
        return "Counts of format 1 depend on the vector level, which differs, so they are not compared."
    return ""


def has_other_seed(old: Sweep, new: Sweep) -> bool:
    return values_of("seed", old.records) != values_of("seed", new.records)


def remarks(old: Sweep, new: Sweep) -> Iterator[str]:
    for field in CONDITIONS:
        before, after = (values_of(field, sweep.records) for sweep in (old, new))
        if before != after:
            yield f"The {field.replace('_', ' ')} differs, which may change times: {before}, and now {after}."
    if reason := why_counts_differ(old, new):
        yield reason
    elif has_other_seed(old, new):
        yield f"The seeds differ, so counts may differ by {OTHER_SEED - 1:.1%}."


def job_text(job: Workload) -> str:
    return swept_text(job) or fixed_parts([job])


def names(row: Row, job: str) -> list[str]:
    return [row.workload.sweep, row.algorithm, row.phase, job]


def scaled(pair: Pair, cost: Optional[float]) -> Optional[float]:
    """From one point to all of the job's."""
    return cost and cost * (pair.row.workload.points if pair.row.phase == "evaluate" else 1)


def time_cells(pair: Pair) -> list[str]:
    return [three_digits(scaled(pair, median(side.times))) if side.times else "" for side in (pair.old, pair.new)]


def count_cells(pair: Pair) -> list[str]:
    counts = (scaled(pair, side.count) for side in (pair.old, pair.new))
    return ["" if count is None else number(round(count)) for count in counts]


def change_rows(times: list[TimeChange], counts: list[Pair]) -> Table:
    """What became worse comes first."""
    rows = []
    for change in times:
        pair, is_one = change.pairs[0], len(change.pairs) == 1
        rows.append((change.ratio < 1, [
            "slower" if change.ratio > 1 else "faster",
            *names(pair.row, job_text(pair.row.workload) if is_one else f"all {len(change.pairs)} jobs"),
            *(time_cells(pair) if is_one else ["", ""]), f"{change.ratio:.2f}", f"{change.noise:.2f}"]))
    for pair in counts:
        rows.append((pair.count_change < 0, [
            "counts more" if pair.count_change > 0 else "counts less", *names(pair.row, job_text(pair.row.workload)),
            *count_cells(pair), f"{(pair.new.count or 0) / pair.old.count:.4f}" if pair.old.count else "", ""]))
    return ["change sweep algorithm phase job old new ratio noise".split(),
            *(cells for _, cells in sorted(rows, key=lambda row: row[0]))]


def pair_rows(pairs: list[Pair]) -> Table:
    table = ["sweep algorithm phase job old_seconds new_seconds ratio old_operations new_operations".split()]
    for own in group(pairs, lambda pair: tuple(names(pair.row, ""))).values():
        table += [[*names(pair.row, job_text(pair.row.workload)), *time_cells(pair),
                   f"{pair.time_ratio:.2f}" if pair.time_ratio else "", *count_cells(pair)] for pair in own]
    return table


def only_in(run: str, sides: list[Side]) -> Iterator[str]:
    rows = (side.rows[0] for side in sides if side.rows[0].phase == "evaluate")
    for (sweep, algorithm), own in group(rows, lambda row: (row.workload.sweep, row.algorithm)).items():
        yield f"Only in {run}: {algorithm} in {sweep}, at {' | '.join(job_text(row.workload) for row in own)}"


def summary(pairs: list[Pair], times: list[TimeChange], counts: list[Pair]) -> str:
    slower, faster = ({pair for change in times if (change.ratio > 1) == is_slower for pair in change.pairs}
                      for is_slower in (True, False))
    more = sum(pair.count_change > 0 for pair in counts)
    text = (f"Of {plural(len(pairs), 'measurement')} in both runs: {len(slower)} slower, {len(faster)} faster, "
            f"{more} with more operations, {len(counts) - more} with fewer.")
    ratios = [pair.time_ratio for pair in pairs if pair.time_ratio]
    return f"{text} New times are {geometric_mean(ratios):.2f} of the old in the geometric mean." if ratios else text


def now_over_budget(old: Sweep, new: Sweep, before: dict[Hashable, Side], after: dict[Hashable, Side]) -> list[str]:
    if any(values_of(field, old.records) != values_of(field, new.records) for field in ("budget", "limit_seconds")):
        return []
    skipped = sides_of(new, old.is_format_1 or new.is_format_1, lambda row: row.status == "skipped-budget")
    rows = (side.rows[0] for key, side in skipped.items() if key in before and key not in after)
    return [f"Slower, and now over budget: {row.algorithm} in {new.name}, at {job_text(row.workload)}"
            for row in rows if row.phase == "evaluate"]


def compare(old_folder: Path, new_folder: Path) -> Comparison:
    old_sweeps, new_sweeps = ({sweep.name: sweep for sweep in read_sweeps(folder)}
                              for folder in (old_folder, new_folder))
    pairs: list[Pair] = []
    notes: list[str] = []
    lost: list[str] = []
    unpaired = [f"Only in {run}: the sweep {name}" for run, own, other in
                (("OLD", old_sweeps, new_sweeps), ("NEW", new_sweeps, old_sweeps)) for name in own if name not in other]
    for old, new in ((sweep, new_sweeps[name]) for name, sweep in old_sweeps.items() if name in new_sweeps):
        before, after = (sides_of(sweep, old.is_format_1 or new.is_format_1) for sweep in (old, new))
        counts_are_alike, tolerance = not why_counts_differ(old, new), OTHER_SEED if has_other_seed(old, new) else 1
        pairs += [Pair(side, after[key], counts_are_alike, tolerance) for key, side in before.items() if key in after]
        lost += now_over_budget(old, new, before, after)
        notes += remarks(old, new)
        unpaired += only_in("OLD", [side for key, side in before.items() if key not in after])
        unpaired += only_in("NEW", [side for key, side in after.items() if key not in before])
    if not pairs and not lost:
        raise InputError(f"{old_folder} and {new_folder} share no measurement of the same sweep, job and algorithm")

    times, counts = list(time_changes(pairs)), [pair for pair in pairs if pair.count_change]
    changes = [*lost, *([as_columns(change_rows(times, counts))] if times or counts else [])]
    parts = ["\n".join(changes) or "Nothing changed by more than the noise.",
             "\n".join([summary(pairs, times, counts), *dict.fromkeys(notes), *unpaired]), as_columns(pair_rows(pairs))]
    is_worse = any(change.ratio > 1 for change in times) or any(pair.count_change > 0 for pair in counts)
    return Comparison("\n\n".join(parts), is_worse or bool(lost))
