"""Numbers and workloads, as tables and figures give them."""
import math
import re
from typing import Optional

from plots.rows import Workload

SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def three_digits(value: Optional[float]) -> str:
    return "" if value is None else f"{float(f'{value:.3g}'):g}"


def raised(exponent: int) -> str:
    return str(exponent).translate(SUPERSCRIPTS)


def count(number: int) -> str:
    """Long powers of two and of ten are written as such."""
    for base in (2, 10):
        if number > 9999 and base ** (exponent := round(math.log(number, base))) == number:
            return f"{base}{raised(exponent)}"
    return f"{number:,}" if number > 9999 else str(number)


def ring_name(ring: str) -> str:
    """An extension is named by its size."""
    ring = re.sub(r"^GF\((\d+)\)\[a\]/\(a\^(\d+).*", r"GF(\1^\2)", ring)
    return re.sub(r"\^(\d+)", lambda match: raised(int(match[1])), ring).replace("-", "−")


def fixed_parts(workloads: list[Workload]) -> str:
    """What the workloads have in common."""
    as_many_points = all(workload.points == workload.terms for workload in workloads)

    def parts(workload: Workload) -> list[str]:
        is_trimmed = workload.total_degree < workload.variables * workload.degree
        return [
            f"n = {workload.variables}",
            f"d = {workload.degree + 1}",
            f"total degree {workload.total_degree}" if is_trimmed else "",
            "N = terms" if as_many_points else f"N = {count(workload.points)}",
            f"{workload.polynomials} polynomials" if workload.polynomials > 1 else "",
            ring_name(workload.ring),
        ]

    return ", ".join(same[0] for same in zip(*map(parts, workloads)) if same[0] and len(set(same)) == 1)
