"""Judges the claims of a folder of sweeps, fits exponents, and writes tables, figures and a page."""
import argparse
import os
import re
import sys
from pathlib import Path
from typing import Optional

from plots import theory
from plots.compare import compare
from plots.figures.panel import Style
from plots.report import make_report
from plots.rows import InputError
from plots.sweeps import holds_measurements
from plots.wording import as_columns

UNITS_PER_INCH = {"": 1, "in": 1, "cm": 2.54, "mm": 25.4, "pt": 72.27}
PRINTED = {"exponents.csv": "sweep algorithm measure phase series against exponent low high predicted verdict",
           "ratios.csv": "sweep swept algorithm microseconds peer peer_microseconds ratio peers_skipped"}


def show(text: str) -> None:
    """A reader that stops early, such as `head`, changes no exit code."""
    encoding = sys.stdout.encoding
    try:
        print(text.encode(encoding, "replace").decode(encoding), flush=True)
    except BrokenPipeError:
        # Python would flush again as it ends.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def write_all(folder: Path, files: dict[str, bytes]) -> None:
    """No file takes its name before all are written."""
    paths = {folder / name: content for name, content in files.items()}
    unfinished = {path: path.with_name(path.name + ".partial") for path in paths}
    for path in paths:
        if path.is_dir():
            raise InputError(f"{path} is a folder, and the report has a file of that name")
    written = []
    try:
        for path, content in paths.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            written.append(unfinished[path])
            unfinished[path].write_bytes(content)
        for path in paths:
            unfinished[path].replace(path)
    finally:
        for path in written:
            path.unlink(missing_ok=True)


def write_report(sweeps: Path, output: Path, omega: float, style: Style) -> None:
    # matplotlib is slow to load, and a comparison does without it.
    from plots.figures.drawing import draw_all

    if output.exists() and not output.is_dir():
        raise InputError(f"{output} is not a folder")
    if holds_measurements(output):
        raise InputError(f"{output} holds measurements, and the report's tables would be read as more of them; "
                         "write it to another folder")
    page = output / "README.md"
    if page.is_file() and not (page.read_bytes().startswith(b"# Results") and (output / "exponents.csv").exists()):
        raise InputError(f"{page} is not the page of a report, and would be replaced; write to another folder")
    report = make_report(sweeps, omega)
    write_all(output, {**report.texts(style), **draw_all(report.pictures, style)})
    printed = [report.tally]
    for name, columns in PRINTED.items():
        table = report.tables[name]
        if len(table) > 1:
            printed.append([[row[table[0].index(column)] for column in columns.split()] for row in table])
    show("\n\n".join(map(as_columns, printed)))


def read_style(arguments: argparse.Namespace) -> Style:
    width = re.fullmatch(r"(\d+\.?\d*|\.\d+) *(in|cm|mm|pt|)", arguments.width)
    if width is None:
        raise InputError(f"--width is '{arguments.width}', and must be a number of inches, or end in cm, mm or pt")
    inches = float(width[1]) / UNITS_PER_INCH[width[2]]
    if not 4 <= arguments.font_size <= 24:
        raise InputError(f"--font-size is {arguments.font_size:g}, and must be from 4 to 24 points")
    # Any narrower, and the labels would leave the curves no room.
    narrowest = round(arguments.font_size / 5, 2)
    if not narrowest <= inches <= 20:
        raise InputError(f"--width is {inches:.3g} inches, and must be from {narrowest:g} to 20 at a font size of "
                         f"{arguments.font_size:g}")
    return Style(inches, arguments.font, arguments.font_size)


def parser_for(program: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=program, description=__doc__,
                                     usage="%(prog)s FOLDER OUT [OPTION...]\n       %(prog)s --compare OLD NEW")
    parser.add_argument("folder", type=Path, metavar="FOLDER",
                        help="a folder from mpeval-sweep, or one that has such a folder as sweeps/")
    parser.add_argument("output", type=Path, metavar="OUT", help="where to write the report")
    parser.add_argument("--compare", action="store_true",
                        help="set two folders of sweeps side by side, and write nothing; the exit code is 1 if "
                             "something became slower or counts more")
    parser.add_argument("--width", default=str(Style.width),
                        help="of figures and panels: inches, or with cm, mm or pt (default: %(default)s)")
    parser.add_argument("--font", default=Style.font, metavar="FAMILY",
                        help="of the PDF and PNG files (default: %(default)s)")
    parser.add_argument("--font-size", type=float, default=Style.font_size, metavar="POINTS",
                        help="of the text in figures and panels (default: %(default)s)")
    parser.add_argument("--omega", type=float, default=theory.BEST_OMEGA,
                        help="the exponent of matrix multiplication in the diagrams (default: %(default)s)")
    return parser


def run(arguments: argparse.Namespace) -> int:
    if arguments.compare:
        comparison = compare(arguments.folder, arguments.output)
        show(comparison.text)
        return int(comparison.is_worse)
    if not 2 <= arguments.omega <= 3:
        raise InputError(f"--omega is {arguments.omega:g}, and must be from 2 to 3")
    write_report(arguments.folder, arguments.output, arguments.omega, read_style(arguments))
    return 0


def main(command_line: Optional[list[str]] = None, program: str = "python3 -m plots") -> int:
    arguments = parser_for(program).parse_args(command_line)
    try:
        return run(arguments)
    except KeyboardInterrupt:
        return 130
    except (InputError, OSError) as error:
        print(f"{program.split()[-1]}: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) or arguments.compare else 1


if __name__ == "__main__":
    sys.exit(main())
