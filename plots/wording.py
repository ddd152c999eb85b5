"""Numbers and workloads, as tables and figures give them."""
import math
import re
from typing import Optional

from plots.fitting import PowerLaw
from plots.rows import Workload

# The first row is the header.
Table = list[list[str]]

SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
AXIS_NAMES = {"n": "variables", "N": "points", "whole_grid": "whole grid"}
AXIS_LABELS = {"d": "d = degree + 1", "points": "points, N", "variables": "variables, n",
               "input": "max(points, terms)", "whole grid": "the whole grid, dⁿ", "nu": "ν"}


def as_columns(table: Table) -> str:
    widths = [max(map(len, column)) for column in zip(*table)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in table)


def three_digits(value: Optional[float]) -> str:
    return "" if value is None else f"{float(f'{value:.3g}'):g}"


def decimals(value: float, places: int) -> str:
    """Never a negative zero."""
    return f"{round(value, places) + 0:.{places}f}"


def with_margin(law: PowerLaw) -> str:
    return f"{decimals(law.exponent, 2)} ± {law.margin:.2f}".replace("-", "−")


def number(value: float) -> str:
    """Whole numbers are written in full, as far as a float holds them."""
    return str(int(value)) if value == int(value) and abs(value) <= 2**53 else f"{value:.6g}"


def raised(exponent: int) -> str:
    return str(exponent).translate(SUPERSCRIPTS)


def count(size: float) -> str:
    """Long powers of two and of ten are written as such."""
    if size != int(size) or size < 10000:
        return f"{size:.4g}"
    for base in (2, 10):
        if math.isclose(exponent := round(math.log(size, base)), math.log(size, base), rel_tol=1e-14):
            return f"{base}{raised(exponent)}"
    return f"{int(size):,}" if size < 1e12 else f"{size:.3g}"


def plural(amount: int, noun: str) -> str:
    return f"{amount} {noun}{'' if amount == 1 else 's'}"


def axis_name(against: str) -> str:
    return AXIS_NAMES.get(against, against)


def axis_label(against: str) -> str:
    return AXIS_LABELS.get(axis_name(against), against.replace("_", " "))


def typeset(formula: str) -> str:
    """With its whole exponents raised."""
    formula = re.sub(r" *\* *", "·", formula)
    return re.sub(r"\^(\d{1,9})(?![\d.^e])", lambda match: raised(int(match[1])), formula).replace("-", "−")


def ring_name(ring: str) -> str:
    """An extension of a prime field is named by its size, and a long modulus by its ends."""
    ring = re.sub(r"^GF\((\d+)\)\[a\]/\(a\^(\d+).*", r"GF(\1^\2)", ring)
    return typeset(re.sub(r"(\d{6})\d{9,}(\d{6})", r"\1…\2", ring))


def parts_of(workloads: list[Workload]) -> list[list[str]]:
    """Each workload's description, in parts that line up. A part is empty where it has the default."""
    as_many_points = all(job.points == job.terms for job in workloads)

    def points(job: Workload) -> str:
        if job.setting("nu"):
            return f"N = terms^{job.setting('nu')}"
        if not job.setting("points").isdecimal() and job.setting("points"):
            return f"N = {job.setting('points')}"
        return "N = terms" if as_many_points else f"N = {count(job.points)}"

    def support(job: Workload) -> str:
        if job.support == "sparse":
            return f"{count(job.terms)} terms"
        is_trimmed = job.total_degree < job.variables * job.degree
        return f"total degree {job.total_degree}" if is_trimmed else ""

    return [[
        f"n = {job.variables}", f"d = {job.degree + 1}", support(job), points(job),
        job.setting("layout") or ("" if job.point_set == "random" else job.point_set),
        plural(job.polynomials, "polynomial") if job.polynomials > 1 or job.setting("polynomials") else "",
        plural(job.threads, "thread") if job.threads > 1 or job.setting("threads") else "",
        *(f"{key.replace('_', ' ')} {job.setting(key)}" if job.setting(key) else ""
          for key in ("depth", "block_size", "reuse", "one_off", "support", "nodes")),
        job.task if job.task != "evaluation" or job.setting("task") else "",
        ring_name(job.ring),
    ] for job in workloads]


def fixed_parts(workloads: list[Workload]) -> str:
    """What the workloads have in common."""
    return ", ".join(same[0] for same in zip(*parts_of(workloads)) if same[0] and len(set(same)) == 1)


def varying_parts(workloads: list[Workload]) -> list[str]:
    """For each workload, what it does not share with all the others."""
    parts = parts_of(workloads)
    varies = [len(set(column)) > 1 for column in zip(*parts)]
    return [", ".join(part for part, is_shown in zip(own, varies) if part and is_shown) for own in parts]


def swept_text(job: Workload) -> str:
    return "; ".join(f"{key}={value}" for key, value in job.swept or ())
