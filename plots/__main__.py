"""Fits exponents, compares with the peers and draws the figures, from a folder of sweeps."""
import argparse
import csv
import io
import sys
from functools import partial
from pathlib import Path

from plots.bgkm_table import BGKM_SWEEPS, bgkm_table
from plots.degree_figure import draw_against_degree
from plots.exponents import FITTED_FROM, exponent_table, fit_scalings
from plots.multimodular_figure import SWEPT, draw_multimodular
from plots.ratios import ratio_table
from plots.rows import InputError, group, read_sweeps
from plots.shared_points import SHARED_SWEEPS, shared_points_table
from plots.style import render


def as_csv(table: list[list[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(table)
    return text.getvalue().encode()


def as_columns(table: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*table)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in table)


def write_whole(path: Path, content: bytes) -> None:
    unfinished = path.with_name(path.name + ".partial")
    try:
        unfinished.write_bytes(content)
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)


def report(sweeps: Path, output: Path) -> None:
    rows = read_sweeps(sweeps)
    scalings = list(fit_scalings(rows))
    tables = {"exponents.csv": exponent_table(scalings), "ratios.csv": ratio_table(rows)}
    if shared := [row for row in rows if row.workload.sweep in SHARED_SWEEPS and row.seconds]:
        tables["shared-points.csv"] = shared_points_table(shared)
    if tabulated := [row for row in rows if row.workload.sweep in BGKM_SWEEPS and row.seconds]:
        tables["bgkm.csv"] = bgkm_table(tabulated)
    files = {name: as_csv(table) for name, table in tables.items()}

    drawn = (row for row in rows if row.workload.sweep in FITTED_FROM and row.phase == "evaluate" and row.seconds)
    for sweep, members in group(drawn, lambda row: row.workload.sweep).items():
        fits = [scaling for scaling in scalings if scaling.sweep == sweep]
        figure = render(partial(draw_against_degree, rows=members, scalings=fits), height_inches=4.2)
        files.update({f"{sweep}.{ending}": content for ending, content in figure.items()})

    drawn = (row for row in rows if row.workload.sweep in SWEPT and row.phase == "evaluate" and row.seconds)
    for sweep, members in group(drawn, lambda row: row.workload.sweep).items():
        figure = render(partial(draw_multimodular, rows=members), height_inches=6.4)
        files.update({f"{sweep}.{ending}": content for ending, content in figure.items()})

    output.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        write_whole(output / name, content)
    print("\n\n".join(map(as_columns, tables.values())))


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m plots", description=__doc__)
    parser.add_argument("sweeps", type=Path, help="a folder of CSV files from mpeval-sweep")
    parser.add_argument("output", type=Path, help="where to write the tables and figures")
    arguments = parser.parse_args()
    try:
        report(arguments.sweeps, arguments.output)
    except (InputError, OSError) as error:
        print(f"plots: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
