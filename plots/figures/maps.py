"""The fastest algorithm over degree and number of points, and the planner's choice."""
import statistics
from collections.abc import Iterator
from functools import partial

from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from plots.choices import Choice
from plots.figures.style import BLACK, Picture, legend_below, look
from plots.quantities import DEGREE, POINTS
from plots.rows import group
from plots.wording import count, fixed_parts

# Ours are told apart by their first letters, except the forms of one paper.
LETTERS = {"bgkm-paper-curves": "P", "bgkm-derivatives": "V", "bgkm-descent": "S", "bggku-kakeya": "G",
           "bggku-prime-powers": "W"}


def letter(algorithm: str) -> str:
    return LETTERS.get(algorithm, algorithm[:1].upper())


def cell_text(choice: Choice) -> str:
    best = letter(choice.fastest.algorithm)
    if choice.planned is choice.fastest:
        return best
    if choice.planned is None or choice.loss is None:
        return f"{best}\n?"
    return f"{best}\n{letter(choice.planned.algorithm)} {choice.loss:.{1 if choice.loss < 9.95 else 0}f}"


def draw(figure: Figure, choices: list[Choice]) -> None:
    axes = figure.add_subplot()
    columns = sorted({choice.fastest.d for choice in choices})
    rows = sorted({choice.workload.points for choice in choices})
    for choice in choices:
        x, y = columns.index(choice.fastest.d), rows.index(choice.workload.points)
        best = choice.fastest.algorithm
        colour = look(best)["color"]
        axes.add_patch(Rectangle((x - 0.47, y - 0.47), 0.94, 0.94, facecolor=colour,
                                 alpha=0.12 if colour == BLACK else 0.45, label=f"{letter(best)}: {best}"))
        if choice.planned is not choice.fastest:
            axes.add_patch(Rectangle((x - 0.47, y - 0.47), 0.94, 0.94, fill=False, edgecolor=BLACK, linewidth=0.7))
        axes.text(x, y, cell_text(choice), ha="center", va="center", fontsize=6.5)
    planned = {choice.planned.algorithm for choice in choices if choice.planned}
    for name in sorted(planned - {choice.fastest.algorithm for choice in choices}):
        axes.plot([], [], linestyle="", label=f"{letter(name)}: {name}")
    axes.set_xticks(range(len(columns)), list(map(count, columns)))
    axes.set_yticks(range(len(rows)), list(map(count, rows)))
    axes.set(xlim=(-0.55, len(columns) - 0.45), ylim=(-0.55, len(rows) - 0.45), xlabel=DEGREE.label,
             ylabel=POINTS.label, title=fixed_parts([choice.workload for choice in choices]))
    axes.grid(False)
    legend_below(figure, title="framed: the planner's choice differs, and stands\nbelow with its time over the fastest")


def caption(choices: list[Choice]) -> str:
    text = "The fastest of the algorithms timed on each job, preparation included."
    if losses := [choice.loss for choice in choices if choice.loss]:
        hits = sum(choice.planned is choice.fastest for choice in choices)
        text += (f" The planner takes it in {hits} of {len(choices)} cells; its choice takes "
                 f"{statistics.geometric_mean(losses):.2f} times as long in the geometric mean, and {max(losses):.1f} "
                 "times at worst ([choices.csv](choices.csv)).")
    return text


def pictures(choices: list[Choice]) -> Iterator[Picture]:
    for sweep, own in group(choices, lambda choice: choice.workload.sweep).items():
        yield Picture(sweep, caption(own), 3.6, partial(draw, choices=own))
