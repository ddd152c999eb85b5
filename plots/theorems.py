"""Gathers the claims of all sweeps under the theorems that they test."""
import re
from dataclasses import dataclass

from plots.exponents import Subject
from plots.rows import group
from plots.sweep_file import Theorem
from plots.sweeps import Sweep

# A claim on one series of jobs, with its verdict.
Outcome = tuple[Subject, str]


@dataclass(frozen=True)
class Evidence:
    name: str
    # None if its file is not in the folder, and several if that file was copied.
    declarations: list[Theorem]
    outcomes: list[Outcome]


def in_paper_order(name: str) -> tuple[str, list[int], str]:
    """By the paper, which stands before the comma, and then by number, be it a theorem's or a corollary's."""
    paper, comma, result = name.partition(",")
    return paper if comma else "", [int(digits) for digits in re.findall(r"\d{1,9}", result if comma else name)], name


def gather_evidence(sweeps: list[Sweep], outcomes: list[Outcome]) -> list[Evidence]:
    declared = group((theorem for sweep in sweeps for theorem in sweep.file.theorems), lambda theorem: theorem.name)
    tested: dict[str, list[Outcome]] = {}
    for subject, verdict in outcomes:
        for name in subject.claim.theorems if subject.claim else ():
            tested.setdefault(name, []).append((subject, verdict))
    return [Evidence(name, declared.get(name, []), tested.get(name, []))
            for name in sorted({*declared, *tested}, key=in_paper_order)]
