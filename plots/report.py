"""Everything that is made from a folder of sweeps."""
import csv
import io
from dataclasses import dataclass
from pathlib import Path

from plots import theory
from plots.bgkm_table import bgkm_table
from plots.choices import choice_table, find_choices
from plots.exponents import exponent_table, fit_sweeps
from plots.figures import by_variables, curves, diagrams, maps, peers, scaling
from plots.figures.panel import Picture, Style, with_unique_names
from plots.figures.pgfplots import pgfplots
from plots.latex import booktabs
from plots.page import tally_table, write_page
from plots.ratios import against_peers, ratio_table
from plots.shared_points import shared_points_table
from plots.sweeps import Sweep, read_sweeps
from plots.wording import Table


def as_csv(table: Table) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(table)
    return text.getvalue().encode()


@dataclass(frozen=True)
class Report:
    tables: dict[str, Table]
    tally: Table
    pictures: list[Picture]
    page: str

    def texts(self, style: Style = Style()) -> dict[str, bytes]:
        """By their paths, the files that need no drawing."""
        files = {"README.md": self.page.encode()}
        for name, table in self.tables.items():
            stem = name.removesuffix(".csv")
            files.update({name: as_csv(table), f"{stem}.tex": booktabs(stem, table).encode()})
        for picture in self.pictures:
            files.update({f"panels/{panel.name}.tex": pgfplots(panel, style).encode() for panel in picture.panels})
        return files


def tables_of(sweeps: list[Sweep]) -> dict[str, Table]:
    tables = {"ratios.csv": ratio_table([entry for sweep in sweeps for entry in against_peers(sweep)])}
    if mapped := [sweep for sweep in sweeps if any(figure.kind == "map" for figure in sweep.file.figures)]:
        tables["choices.csv"] = choice_table([choice for sweep in mapped for choice in find_choices(sweep)])
    if shared := [sweep for sweep in sweeps if sweep.file.table == "shared-points"]:
        tables["shared-points.csv"] = shared_points_table(shared)
    if tabulated := [sweep for sweep in sweeps if sweep.file.table == "bgkm"]:
        tables["bgkm.csv"] = bgkm_table([run for sweep in tabulated for run in sweep.runs])
    return tables


def make_report(folder: Path, omega: float = theory.BEST_OMEGA) -> Report:
    """`omega` is for the diagrams."""
    sweeps = read_sweeps(folder)
    fits, unmeasured = fit_sweeps(sweeps)
    tables = {"exponents.csv": exponent_table(fits), **tables_of(sweeps)}
    pictures = with_unique_names([*peers.pictures(sweeps), *maps.pictures(sweeps), *curves.pictures(sweeps),
                                  *by_variables.pictures(sweeps, fits), *scaling.pictures(fits),
                                  *diagrams.pictures(sweeps, fits, omega)])
    page = write_page(sweeps, fits, unmeasured, pictures, list(tables))
    return Report(tables, tally_table(fits, unmeasured), pictures, page)
