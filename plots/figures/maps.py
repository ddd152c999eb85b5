"""The fastest algorithm over degree and number of points, and the planner's choice."""
import statistics
from collections.abc import Iterator

from plots.choices import Choice, find_choices
from plots.figures.axes import categories
from plots.figures.panel import Curve, Panel, Pen, Picture, Tile, sentences
from plots.figures.pens import pens_for, tint
from plots.rows import group
from plots.series import split_by, swept_keys
from plots.sweep_file import FigureRequest
from plots.sweeps import Sweep
from plots.wording import axis_label, count, fixed_parts

MAPPED_KEYS = ("degree", "points", "nu", "nodes")
FRAMES = "Framed: the planner's choice differs, and stands below with its time over the fastest."


def letters_for(names: list[str]) -> dict[str, str]:
    """The first letter that is still free, with the starts of words before the others."""
    letters: dict[str, str] = {}
    for name in names:
        candidates = [*(word[:1] for word in name.upper().split("-")), *name.upper(), str(len(letters))]
        letters[name] = next(letter for letter in candidates if letter.isalnum() and letter not in letters.values())
    return letters


def panel(name: str, choices: list[Choice], caveat: str) -> Panel:
    columns = sorted({choice.workload.degree + 1 for choice in choices})
    rows = sorted({choice.workload.points for choice in choices})
    winners = sorted({choice.fastest.algorithm for choice in choices})
    planned = {choice.planned.algorithm for choice in choices if choice.planned}
    letters = letters_for([*winners, *sorted(planned - set(winners))])
    colours = {algorithm: tint(pen.colour) for algorithm, pen in pens_for(winners).items()}
    tiles = []
    for choice in choices:
        lines = [letters[choice.fastest.algorithm]]
        if choice.planned and choice.loss and choice.planned is not choice.fastest:
            lines.append(f"{letters[choice.planned.algorithm]} {choice.loss:.{1 if choice.loss < 9.95 else 0}f}")
        elif planned and not choice.planned:
            lines.append("?")
        tiles.append(Tile((columns.index(choice.workload.degree + 1), rows.index(choice.workload.points)),
                          colours[choice.fastest.algorithm], tuple(lines), len(lines) > 1))
    legend = [Curve(f"{letter}: {algorithm}", Pen(colours.get(algorithm, "#FFFFFF"), "s", "", marker_size=7), [])
              for algorithm, letter in letters.items()]
    return Panel(name, fixed_parts([choice.workload for choice in choices]),
                 categories(axis_label("d"), list(map(count, columns))),
                 categories(axis_label("points"), list(map(count, rows))), legend, tiles,
                 sentences(FRAMES if any(tile.is_framed for tile in tiles) else "", caveat), 0, 3.3 * len(rows) + 2)


def score(choices: list[Choice]) -> str:
    losses = [choice.loss for choice in choices if choice.loss]
    if not losses:
        return ""
    hits = sum(choice.planned is choice.fastest for choice in choices)
    return (f"The planner takes it in {hits} of {len(choices)} cells, and loses a factor of "
            f"{statistics.geometric_mean(losses):.2f} in the geometric mean and {max(losses):.1f} at worst.")


def picture(sweep: Sweep, request: FigureRequest) -> Picture:
    choices = find_choices(sweep)
    panels = []
    for series in split_by((key for key in swept_keys(sweep.jobs) if key not in MAPPED_KEYS), sweep.jobs):
        cells = group((choice for choice in choices if choice.workload in series.jobs),
                      lambda choice: (choice.workload.degree, choice.workload.points)).values()
        # Two jobs may round to the same cell, and the second then has a further panel.
        for layer in range(max(map(len, cells), default=0)):
            panels.append(panel(series.label, [cell[layer] for cell in cells if layer < len(cell)], request.caveat))
    caption = request.caption or sweep.file.about or "The fastest algorithm on each job, preparation included."
    return Picture(request.name or sweep.name, sentences(caption, score(choices)), panels, sweeps=(sweep.name,))


def pictures(sweeps: list[Sweep]) -> Iterator[Picture]:
    return (picture(sweep, request) for sweep in sweeps for request in sweep.file.figures if request.kind == "map")
