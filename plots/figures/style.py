"""One look for every figure, and files that are the same each time they are drawn."""
import io
import math
import zlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from plots.wording import count, raised

COLUMN_WIDTH_INCHES = 3.4

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
GREEN, BLUE, RED, PINK, ORANGE, SKY, BLACK = COLOURS = (
    "#009E73", "#0072B2", "#D55E00", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
GREY = "#707070"

# Algorithms that meet in a figure differ in both colour and marker.
LOOKS = {
    "horner": (GREEN, "^"), "direct": (BLUE, "s"), "nusken-ziegler": (RED, "o"), "amortized": (PINK, "D"),
    "yates": (BLACK, "v"), "trimmed": (ORANGE, "P"),
    "bgkm-curves": (PINK, "D"), "bgkm-paper-curves": (ORANGE, "v"), "bgkm-derivatives": (GREEN, "P"),
    "bgkm-descent": (BLACK, "X"),
    "kedlaya-umans": (RED, "o"), "bggku-kakeya": (GREEN, "^"), "bggku-prime-powers": (PINK, "D"),
    "flint-mpoly": (GREY, "x"), "flint-matrix": (GREY, "s"), "flint-rows": (GREY, "+"), "flint-compose": (GREY, "o"),
    "ntl-matrix": (GREY, "D"),
}

SETTINGS = {
    "font.size": 7,
    "axes.titlesize": 7,
    "xtick.labelsize": 6.5,
    "ytick.labelsize": 6.5,
    "xtick.major.pad": 2,
    "ytick.major.pad": 2,
    "xtick.major.size": 2.5,
    "ytick.major.size": 2.5,
    "axes.labelpad": 2,
    "axes.titlepad": 4,
    "axes.titley": 1,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "legend.fontsize": 7,
    "legend.frameon": False,
    "legend.columnspacing": 1,
    "legend.handletextpad": 0.4,
    "legend.labelspacing": 0.3,
    "lines.linewidth": 1,
    "lines.markersize": 3.2,
    "lines.markeredgewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.color": "#ebebeb",
    "grid.linewidth": 0.5,
    # Publishers reject the default, Type 3.
    "pdf.fonttype": 42,
}

# The defaults hold the time and matplotlib's version.
BLANK_METADATA = {"pdf": {"CreationDate": None, "Creator": None, "Producer": None}, "png": {"Software": None}}


@dataclass(frozen=True)
class Picture:
    name: str
    caption: str
    height_inches: float
    draw: Callable[[Figure], None]


def look(algorithm: str) -> dict[str, Any]:
    """Peers are grey and hollow. An algorithm that is not listed gets a colour by its name."""
    colour, marker = LOOKS.get(algorithm, (COLOURS[zlib.crc32(algorithm.encode()) % len(COLOURS)], "*"))
    if colour == GREY:
        return dict(color=colour, marker=marker, fillstyle="none", linewidth=0.5)
    if marker == "o":
        # Larger and beneath, so that it still shows where two curves coincide.
        return dict(color=colour, marker=marker, zorder=2.9, markersize=4.4)
    return dict(color=colour, marker=marker, zorder=3)


def power_label(value: float, _position: object) -> str:
    return f"10{raised(round(math.log10(value)))}"


def short_label(value: float, _position: object) -> str:
    if 0.01 <= value < 10000:
        return f"{value:g}"
    digits, exponent = f"{value:.1e}".split("e")
    return f"{float(digits):g}·10{raised(int(exponent))}".removeprefix("1·")


def logarithmic(axes: Axes, which: str = "y", most_ticks: int = 6) -> None:
    """Call it after plotting, since a short range needs ticks between the powers of ten."""
    getattr(axes, f"set_{which}scale")("log")
    axis = getattr(axes, f"{which}axis")
    low, high = axis.get_view_interval()
    is_short = high / low < 100
    steps = (1, 3) if high / low > 20 else (1, 2, 5) if high / low > 8 else (1, 1.5, 2, 3, 5, 7)
    axis.set_major_locator(LogLocator(subs=steps, numticks=9) if is_short else LogLocator(numticks=most_ticks + 1))
    axis.set_major_formatter(FuncFormatter(short_label if is_short else power_label))
    axis.set_minor_locator(NullLocator())


def ticks_at(axes: Axes, sizes: Iterable[int], most: float = 10, scale: str = "log") -> None:
    """Marks the horizontal axis at the measured sizes, leaving out those that would crowd their neighbour."""
    ordered = sorted(set(sizes))
    if scale == "log" and any(len(count(size)) > 4 for size in ordered):
        return logarithmic(axes, "x", most_ticks=int(most))
    places = [math.log(size) if scale == "log" else size for size in ordered]
    shown: list[int] = []
    for index in reversed(range(len(ordered))):
        if not shown or places[shown[-1]] - places[index] >= (places[-1] - places[0]) / most:
            shown.append(index)
    axes.set_xscale(scale)
    axes.set_xticks([ordered[index] for index in shown], [count(ordered[index]) for index in shown])
    axes.xaxis.set_minor_locator(NullLocator())


def legend_below(figure: Figure, columns: int = 2, title: str = "") -> None:
    """Of every label in the figure, once."""
    entries = {label: handle for axes in figure.axes for handle, label in zip(*axes.get_legend_handles_labels())}
    figure.legend(entries.values(), entries.keys(), ncol=columns, loc="lower center", title=title or None,
                  borderaxespad=0)


def render(picture: Picture) -> dict[str, bytes]:
    """The picture's files by name. The user's matplotlibrc has no say."""
    files = {}
    with style.context(["default", SETTINGS]):
        figure = Figure(figsize=(COLUMN_WIDTH_INCHES, picture.height_inches))
        renderer = FigureCanvasAgg(figure).get_renderer()
        picture.draw(figure)
        below = max((legend.get_window_extent(renderer).y1 for legend in figure.legends), default=0)
        figure.tight_layout(pad=0.5, h_pad=1, w_pad=0.8, rect=(0, below / figure.bbox.height, 1, 1))
        for ending, metadata in BLANK_METADATA.items():
            buffer = io.BytesIO()
            figure.savefig(buffer, format=ending, dpi=300, metadata=metadata)
            files[f"{picture.name}.{ending}"] = buffer.getvalue()
    return files
