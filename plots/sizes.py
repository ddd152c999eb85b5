"""The sizes of a job that formulas may name."""
import math
import re
from collections.abc import Callable
from functools import partial
from typing import Optional

from plots.formulas import Formula, FormulaError, Sizes, parse_formula
from plots.rows import Workload


class MissingSize(FormulaError):
    """The job has no such size, or it was not recorded."""


def nu(job: Workload) -> float:
    return math.floor(20 * math.log(job.points, max(job.terms, 2)) + 0.5) / 20


def field_named(job: Workload) -> Optional[tuple[int, int]]:
    """The characteristic and degree, for the rings of the sweeps that were stored without them."""
    name = re.fullmatch(r"GF\((\d{1,20})(?:\^(\d{1,3})([-+]\d{1,20})?)?\)(?:\[a\]/\(a\^(\d+)\b.*)?", job.ring)
    if name is None:
        return None
    base, power, offset, extension = (int(part or 0) for part in name.groups())
    prime, degree = (base**power + offset, 1) if offset else (base, power or 1)
    # In GF(256), the number is not the characteristic.
    return (prime, degree * (extension or 1)) if prime > 1 and pow(2, prime, prime) == 2 % prime else None


def characteristic(job: Workload) -> Optional[int]:
    return job.characteristic or (field_named(job) or (None, None))[0]


def ring_degree(job: Workload) -> Optional[int]:
    return job.ring_degree or (field_named(job) or (None, None))[1]


def ring_bits(job: Workload) -> Optional[float]:
    named = field_named(job)
    return job.ring_bits or (named[1] * math.log2(named[0]) if named else None)


def nodes(job: Workload) -> Optional[int]:
    """Where it was not recorded, a grid was a cube, or else trimmed as its polynomial was."""
    if job.nodes is not None or job.point_set != "grid":
        return job.nodes
    is_trimmed = job.total_degree < job.variables * job.degree
    return job.degree + 1 if is_trimmed else round(math.pow(job.points, 1 / job.variables))


SIZES: dict[str, Callable[[Workload], Optional[float]]] = {
    "variables": lambda job: job.variables,
    "n": lambda job: job.variables,
    "points": lambda job: job.points,
    "N": lambda job: job.points,
    "polynomials": lambda job: job.polynomials,
    "terms": lambda job: job.terms,
    "total_degree": lambda job: job.total_degree,
    "threads": lambda job: job.threads,
    "depth": lambda job: job.depth,
    "block_size": lambda job: job.block_size,
    "degree": lambda job: job.degree,
    "d": lambda job: job.degree + 1,
    "nodes": nodes,
    "input": lambda job: max(job.points, job.terms),
    "whole_grid": lambda job: int((job.degree + 1)**job.variables),
    "nu": nu,
    "ring_bits": ring_bits,
    "ring_degree": ring_degree,
    "characteristic": characteristic,
}
# What else tells jobs apart.
SETTINGS: dict[str, Callable[[Workload], str]] = {
    "ring": lambda job: job.ring,
    "support": lambda job: job.support,
    "layout": lambda job: job.point_set,
    "reuse": lambda job: job.reuse,
    "one_off": lambda job: job.one_off,
    "task": lambda job: job.task,
}


def size_of(job: Workload, name: str) -> float:
    size = SIZES[name](job)
    if size is None:
        raise MissingSize(f"the job has no {name}")
    return size


def sizes_of(job: Workload) -> Sizes:
    return partial(size_of, job)


def in_sizes(text: str) -> Formula:
    return parse_formula(text, SIZES)
