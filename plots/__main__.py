"""Fits exponents, compares with the peers and draws the figures, from a folder of sweeps."""
import argparse
import sys
from pathlib import Path
from typing import Optional

from plots import theory
from plots.report import Table, make_report
from plots.rows import InputError


def as_columns(table: Table) -> str:
    widths = [max(map(len, column)) for column in zip(*table)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in table)


def write_whole(path: Path, content: bytes) -> None:
    unfinished = path.with_name(path.name + ".partial")
    try:
        unfinished.write_bytes(content)
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)


def write_report(sweeps: Path, output: Path, omega: float) -> None:
    report = make_report(sweeps, omega)
    files = report.files()
    output.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        write_whole(output / name, content)
    print("\n\n".join(as_columns(report.tables[name]) for name in ("exponents.csv", "ratios.csv")))


def main(command_line: Optional[list[str]] = None) -> int:
    parser = argparse.ArgumentParser(prog="python3 -m plots", description=__doc__)
    parser.add_argument("sweeps", type=Path, help="a folder of CSV files from mpeval-sweep")
    parser.add_argument("output", type=Path, help="where to write the tables and figures")
    parser.add_argument("--omega", type=float, default=theory.BEST_OMEGA,
                        help="the exponent of matrix multiplication in the diagrams (default: %(default)s)")
    arguments = parser.parse_args(command_line)
    try:
        if not 2 <= arguments.omega <= 3:
            raise InputError(f"--omega is {arguments.omega:g}, and must be from 2 to 3")
        write_report(arguments.sweeps, arguments.output, arguments.omega)
    except (InputError, OSError) as error:
        print(f"plots: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
