"""Everything that is made from a folder of sweeps."""
import csv
import io
from dataclasses import dataclass
from pathlib import Path

from plots import theory
from plots.bgkm_table import BGKM_SWEEPS, bgkm_table
from plots.choices import choice_table, find_choices
from plots.exponents import exponent_table, fit_scalings
from plots.figures import diagrams, grids, maps, peers, phases, scaling, tables
from plots.figures.style import Picture, render
from plots.page import write_page
from plots.provenance import read_provenance
from plots.ratios import compare, ratio_table
from plots.rows import read_sweeps
from plots.runs import timed_runs
from plots.shared_points import SHARED_SWEEPS, shared_points_table

Table = list[list[str]]


def as_csv(table: Table) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(table)
    return text.getvalue().encode()


@dataclass(frozen=True)
class Report:
    tables: dict[str, Table]
    pictures: list[Picture]
    page: str

    def files(self) -> dict[str, bytes]:
        """Draws the pictures, which takes nearly all the time."""
        files = {name: as_csv(table) for name, table in self.tables.items()}
        for picture in self.pictures:
            files.update(render(picture))
        return {**files, "README.md": self.page.encode()}


def make_report(sweeps: Path, omega: float = theory.BEST_OMEGA) -> Report:
    """`omega` is for the diagrams."""
    rows = read_sweeps(sweeps)
    runs = timed_runs(rows)
    scalings = list(fit_scalings(runs))
    comparisons = compare(rows)
    choices = find_choices(runs)

    listed = {"exponents.csv": exponent_table(scalings), "ratios.csv": ratio_table(comparisons)}
    if choices:
        listed["choices.csv"] = choice_table(choices)
    if shared := [row for row in rows if row.workload.sweep in SHARED_SWEEPS and row.seconds]:
        listed["shared-points.csv"] = shared_points_table(shared)
    if tabulated := [row for row in rows if row.workload.sweep in BGKM_SWEEPS and row.seconds]:
        listed["bgkm.csv"] = bgkm_table(tabulated)

    sections = {
        "Against the peers": list(peers.pictures(runs, scalings, comparisons)),
        "The fastest algorithm, and the planner's choice": list(maps.pictures(choices)),
        "Preparation against queries": list(phases.pictures(runs)),
        "Table sizes": list(tables.pictures(runs)),
        "Trimmed against whole grids": list(grids.pictures(runs)),
        "Van der Hoeven and Lecerf's diagrams, from their formulas": list(diagrams.pictures(scalings, omega)),
        "Each algorithm's scaling": list(scaling.pictures(scalings)),
    }
    page = write_page(rows, runs, scalings, read_provenance(sweeps), sections, list(listed))
    return Report(listed, [picture for pictures in sections.values() for picture in pictures], page)
