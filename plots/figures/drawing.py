"""Draws pictures and panels with matplotlib, into files that are the same each time.

The layout is worked out here, in points and from the widths of the texts: matplotlib's own would triple the time.
"""
import io
import os
import signal
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib.style
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.textpath import text_to_path
from matplotlib.ticker import NullLocator
from matplotlib.transforms import Affine2D
from PIL import Image

from plots.figures.fonts import write_small_fonts
from plots.figures.panel import Panel, Pen, Picture, Style, paragraphs
from plots.figures.pens import BLACK

POINTS_PER_INCH = 72
# In the font's size.
LINE_HEIGHT = 1.25

SETTINGS = {
    "xtick.major.pad": 2,
    "ytick.major.pad": 2,
    "xtick.major.size": 2.5,
    "ytick.major.size": 2.5,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "axes.titley": 1,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "lines.markeredgewidth": 0.6,
    "grid.color": "#ebebeb",
    "grid.linewidth": 0.5,
    # Publishers reject the default, Type 3.
    "pdf.fonttype": 42,
}
TICK_ROOM = 4.5

# The defaults hold the time and matplotlib's version.
BLANK_METADATA = {"pdf": {"CreationDate": None, "Creator": None, "Producer": None}, "png": {"Software": None}}


def plain(text: str) -> str:
    return text.replace("`", "").replace("$", r"\$")


def line_options(pen: Pen) -> dict[str, Any]:
    return dict(color=pen.colour, marker=pen.marker, linestyle=pen.dashes, linewidth=pen.width,
                markersize=pen.marker_size, fillstyle="none" if pen.is_hollow else "full")


@lru_cache(maxsize=None)
def text_width(text: str, style: Style) -> float:
    """In the fonts that `draw` has set for the style."""
    font = font_manager.FontProperties(size=style.font_size)
    return max(float(text_to_path.get_text_width_height_descent(line, font, False)[0]) for line in text.split("\n"))


def wrapped(text: str, width: float, style: Style) -> list[str]:
    lines: list[str] = []
    for paragraph in text.splitlines():
        # "n = 2" and "1.0 ± 0.1" stay whole.
        words = [word.replace("\0", " ") for word in paragraph.replace(" = ", "\0=\0").replace(" ± ", "\0±\0").split()]
        lines.append("".join(words[:1]))
        for word in words[1:]:
            if text_width(f"{lines[-1]} {word}", style) <= width:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
    return lines


def draw_panel(axes: Axes, panel: Panel, has_x_labels: bool) -> None:
    for name, axis in (("x", panel.x), ("y", panel.y)):
        if axis.is_logarithmic:
            getattr(axes, f"set_{name}scale")("log")
        getattr(axes, f"set_{name}lim")(axis.low, axis.high)
        drawn = getattr(axes, f"{name}axis")
        drawn.set_minor_locator(NullLocator())
        drawn.set_ticks([place for place, _ in axis.ticks],
                        [plain(label) if has_x_labels or name == "y" else "" for _, label in axis.ticks])
        # Left to itself, matplotlib measures every tick to place the label, which is empty here.
        drawn.set_label_coords(0, 0)
    axes.grid(not panel.tiles)
    for tile in panel.tiles:
        x, y = tile.centre
        axes.add_artist(Rectangle((x - 0.47, y - 0.47), 0.94, 0.94, facecolor=tile.colour, linewidth=0.7,
                                  edgecolor=BLACK if tile.is_framed else "none"))
        axes.text(x, y, "\n".join(tile.lines), ha="center", va="center")
    for curve in panel.curves:
        for bar in curve.bars:
            axes.add_artist(Line2D(*zip(*bar), color=curve.pen.colour, linewidth=0.5))
        if curve.points:
            # Circles are larger and lie beneath, so that they still show where two curves coincide.
            axes.add_artist(Line2D(*zip(*curve.points), zorder=2.9 if curve.pen.marker == "o" else 3,
                                   **line_options(curve.pen)))


class Sheet:
    """A figure that is filled from the top down. Places are in points from its top left corner."""

    def __init__(self, style: Style):
        self.style = style
        self.figure = Figure()
        self.width = style.width * POINTS_PER_INCH
        self.line = LINE_HEIGHT * style.font_size
        self.depth = 2.0
        self.placed: list[tuple[Axes, float, float, float, float]] = []
        self.to_display = Affine2D()
        self.transform = self.to_display + self.figure.dpi_scale_trans

    def write(self, lines: list[str], x: float, top: float, side: str = "center") -> None:
        for index, line in enumerate(lines):
            self.figure.text(x, top + (index + 0.75) * self.line, plain(line), ha=side, transform=self.transform)

    def left_margin(self, panel: Panel, width: float) -> float:
        ticks = max(text_width(label, self.style) for _, label in panel.y.ticks)
        return ticks + TICK_ROOM + 2 + self.line * len(self.y_label(panel, width)) + 2 * bool(panel.y.label)

    def y_label(self, panel: Panel, width: float) -> list[str]:
        return wrapped(panel.y.label, panel.height(width, self.style) + self.line, self.style)

    def add_row(self, panels: list[Panel], margins: list[float], has_titles: bool, has_x_labels: bool) -> None:
        width = self.width / len(margins)
        titles = [wrapped(panel.title, width - 4, self.style) if has_titles else [] for panel in panels]
        top = self.depth + self.line * max(map(len, titles)) + 3
        height = max(panel.height(width, self.style) for panel in panels)
        for column, (panel, title, margin) in enumerate(zip(panels, titles, margins)):
            left, plot_width = column * width, max(width - margin - self.style.font_size, width / 8)
            self.write(title, left + width / 2, top - 3 - self.line * len(title))
            for index, line in enumerate(self.y_label(panel, width)):
                self.figure.text(left + 1 + (index + 0.75) * self.line, top + height / 2, plain(line), ha="center",
                                 rotation=90, rotation_mode="anchor", transform=self.transform)
            if has_x_labels:
                room = text_width(panel.x.label, self.style) / 2 + 1
                middle = min(left + margin + plot_width / 2, left + width - room)
                self.write([panel.x.label], middle, top + height + TICK_ROOM + self.line)
            axes = self.figure.add_axes((0, 0, 1, 1), label=str(len(self.placed)))
            x = panel.x.uncrowded(plot_width, lambda label: text_width(label, self.style) + self.style.font_size / 3)
            draw_panel(axes, replace(panel, x=x), has_x_labels)
            self.placed.append((axes, left + margin, top, plot_width, height))
        self.depth = top + height + TICK_ROOM + (2.5 * self.line if has_x_labels else 0)

    def add_panels(self, panels: list[Panel], columns: int) -> None:
        """In a stack, what a panel shares with its neighbour is written once."""
        width = self.width / columns
        margins = [max(self.left_margin(panel, width) for panel in panels[column::columns])
                   for column in range(columns)]
        for start in range(0, len(panels), columns):
            panel, is_stack = panels[start], columns == 1
            next_shares = [(after.title, after.x) == (panel.title, panel.x) for after in panels[start + 1:start + 2]]
            self.add_row(panels[start:start + columns], margins,
                         has_titles=not (is_stack and start and panels[start - 1].title == panel.title),
                         has_x_labels=not (is_stack and any(next_shares)))

    def add_legend(self, entries: dict[str, Pen]) -> None:
        """In as many columns as fit."""
        key = 2.6 * self.style.font_size
        labels = list(entries)
        widths = [key + text_width(label, self.style) + self.style.font_size for label in labels]
        for rows in range(1, len(labels) + 1):
            columns = [max(widths[start:start + rows]) for start in range(0, len(labels), rows)]
            if sum(columns) <= self.width + self.style.font_size - 4:
                break
        for index, label in enumerate(labels):
            x = max(self.width + self.style.font_size - sum(columns), 0) / 2 + sum(columns[:index // rows])
            top = self.depth + index % rows * self.line * 1.1
            self.figure.add_artist(Line2D([x + part * key for part in (0, 0.4, 0.8)], [top + self.line / 2] * 3,
                                          markevery=[1], transform=self.transform, **line_options(entries[label])))
            self.write([label], x + key, top, "left")
        self.depth += rows * self.line * 1.1 + 2

    def add_caveat(self, caveat: str) -> None:
        lines = wrapped(caveat, self.width - 6, self.style)
        self.write(lines, 2, self.depth + 1, "left")
        self.depth += len(lines) * self.line + 3

    def finished(self) -> Figure:
        self.figure.set_size_inches(self.style.width, self.depth / POINTS_PER_INCH)
        self.to_display.scale(1, -1).translate(0, self.depth).scale(1 / POINTS_PER_INCH)
        for axes, left, top, width, height in self.placed:
            axes.set_position((left / self.width, 1 - (top + height) / self.depth, width / self.width,
                               height / self.depth))
        return self.figure


class Task(NamedTuple):
    stem: str
    picture: Picture
    endings: tuple[str, ...]


def with_palette(png: bytes) -> bytes:
    """A figure has a few colours and their blends at edges, so 256 hold it, in under half the bytes."""
    buffer = io.BytesIO()
    with Image.open(io.BytesIO(png)) as image:
        # The faster octree would turn the white ground grey.
        reduced = image.convert("RGB").quantize(method=Image.MAXCOVERAGE)
        reduced.save(buffer, "png", dpi=image.info["dpi"])
    return buffer.getvalue()


def draw(task: Task, style: Style, families: list[str]) -> dict[str, bytes]:
    """The user's matplotlibrc has no say."""
    panels, files = task.picture.panels, {}
    with matplotlib.style.context(["default", SETTINGS, {"font.family": families, "font.size": style.font_size}]):
        sheet = Sheet(style)
        sheet.add_panels(panels, task.picture.columns)
        if entries := {curve.label: curve.pen for panel in panels for curve in panel.curves if curve.label}:
            sheet.add_legend(entries)
        if caveat := paragraphs(*(panel.caveat for panel in panels)):
            sheet.add_caveat(caveat)
        figure = sheet.finished()
        for ending in task.endings:
            buffer = io.BytesIO()
            figure.savefig(buffer, format=ending, dpi=300, metadata=BLANK_METADATA[ending])
            files[f"{task.stem}.{ending}"] = with_palette(buffer.getvalue()) if ending == "png" else buffer.getvalue()
    return files


def start_worker(fonts: list[Path]) -> None:
    # Only the first process answers an interrupt.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for path in fonts:
        font_manager.fontManager.addfont(str(path))


def draw_all(pictures: list[Picture], style: Style = Style()) -> dict[str, bytes]:
    """Each picture and each of its panels, by their paths."""
    tasks = [*(Task(picture.name, picture, ("png", "pdf")) for picture in pictures),
             *(Task(f"panels/{panel.name}", Picture(panel.name, "", [panel]), ("pdf",))
               for picture in pictures for panel in picture.panels)]
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with tempfile.TemporaryDirectory() as folder:
        with matplotlib.style.context("default"):
            # Every text is somewhere in the pictures' representation. matplotlib measures lines by "lp".
            fonts = write_small_fonts(style.font, f"lp{pictures!r}", Path(folder))
        with ProcessPoolExecutor(max(min(cores, len(tasks) // 2, 16), 1), None, start_worker, (fonts,)) as pool:
            drawn = pool.map(partial(draw, style=style, families=[path.stem for path in fonts]), tasks)
            return {name: content for files in drawn for name, content in files.items()}
