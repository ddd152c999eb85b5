"""Which keys a sweep varies, and how its jobs fall into series along one of them."""
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Optional

from plots.fitting import FEWEST_SIZES
from plots.formulas import Formula, FormulaError
from plots.rows import Settings, Workload, group
from plots.sizes import SETTINGS, SIZES, in_sizes, sizes_of
from plots.wording import number

# For a swept key, the size on the horizontal axis. They are tried in this order.
AXES = {key: in_sizes(size) for key, size in {
    "degree": "d", "degrees": "d", "points": "points", "variables": "variables", "total_degree": "total_degree",
    "terms": "terms", "nodes": "nodes", "polynomials": "polynomials", "threads": "threads", "block_size": "block_size",
    "depth": "depth + 1", "ring": "ring_bits"}.items()}
# The others may follow from these.
FREE_KEYS = (*SETTINGS, "variables", "degree", "polynomials", "threads", "depth", "block_size")
DERIVED_KEYS = ("total_degree", "terms", "points", "nodes")


@dataclass(frozen=True)
class Series:
    """Jobs that differ in one key, and share these values of the others."""

    settings: Settings
    jobs: list[Workload]

    @property
    def label(self) -> str:
        return "; ".join(f"{key}={value}" for key, value in self.settings)


def recorded(job: Workload, key: str) -> str:
    if key in SETTINGS:
        return SETTINGS[key](job)
    size = SIZES[key](job)
    return "" if size is None else number(size)


def distinct(jobs: Iterable[Workload], *columns: Callable[[Workload], object]) -> int:
    return len({tuple(column(job) for column in columns) for job in jobs})


def swept_settings(jobs: list[Workload], listed: list[str]) -> dict[Workload, Settings]:
    """What the column `swept` says, and whatever else it takes to tell the jobs apart.

    Without that column, the keys that the sweep's file lists come first, or else all that cannot follow from others.
    """
    def written(job: Workload) -> Optional[Settings]:
        return job.swept

    def column(key: str) -> Callable[[Workload], str]:
        return partial(recorded, key=key)

    def apart(*keys: str) -> int:
        return distinct(jobs, written, *map(column, keys))

    keys: list[str] = []
    first = (listed or FREE_KEYS) if jobs[0].swept is None else ()
    for key in sorted((*FREE_KEYS, *DERIVED_KEYS), key=lambda key: key not in first):
        if distinct(jobs, column(key)) > 1 if key in first else apart(*keys, key) > apart(*keys):
            # Points that are a few powers of the terms are better known by the power.
            is_power = (key == "points" and keys and apart(*keys, "nu") == apart(*keys, key)
                        and distinct(jobs, column("nu")) < distinct(jobs, column(key)))
            keys.append("nu" if is_power else key)
    return {job: tuple({**dict(job.swept or ()), **{key: recorded(job, key) for key in keys}}.items()) for job in jobs}


def setting(key: str) -> Callable[[Workload], str]:
    return partial(Workload.setting, key=key)


def swept_keys(jobs: list[Workload]) -> list[str]:
    keys = dict.fromkeys(key for job in jobs for key, _ in job.swept or ())
    return [key for key in keys if distinct(jobs, setting(key)) > 1]


def default_axis(jobs: list[Workload]) -> Formula:
    """The first swept size with enough values for a fit. A lone key that its size does not follow moves the terms."""
    keys = swept_keys(jobs)
    swept = [(key, axis) for key, axis in AXES.items() if key in keys]
    for key, axis in [*swept, *((key, AXES["terms"]) for key in keys if len(keys) == 1)]:
        if distinct(jobs, partial(position, axis)) >= max(FEWEST_SIZES, distinct(jobs, setting(key))):
            return axis
    return swept[0][1] if swept else AXES["degree"]


def position(against: Formula, job: Workload) -> Optional[float]:
    try:
        return against(sizes_of(job))
    except FormulaError:
        return None


def split_by(keys: Iterable[str], jobs: list[Workload]) -> list[Series]:
    columns = list(keys)
    parts = group(jobs, lambda job: tuple((key, job.setting(key)) for key in columns if job.setting(key)))
    return [Series(settings, own) for settings, own in parts.items()]


def split_along(against: Formula, jobs: list[Workload]) -> list[Series]:
    """Along the key that gives the most values of `against`. A key that only moves in step with it splits nothing."""
    keys = swept_keys(jobs)

    def along(axis: str) -> list[Series]:
        def is_in_step(key: str) -> bool:
            both = distinct(jobs, setting(axis), setting(key))
            return distinct(jobs, setting(axis)) == both == distinct(jobs, setting(key))

        return split_by((key for key in keys if not is_in_step(key)), jobs)

    def longest(split: list[Series]) -> int:
        return max((distinct(series.jobs, partial(position, against)) for series in split), default=0)

    return max([split_by(keys, jobs), *(along(key) for key in AXES if key in keys)], key=longest)
