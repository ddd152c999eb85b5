"""One look for every figure, and files that are the same each time they are drawn."""
import io
from collections.abc import Callable

from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

COLUMN_WIDTH_INCHES = 3.4

# From Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
COLOURS = ["#009E73", "#0072B2", "#D55E00", "#CC79A7", "#E69F00", "#56B4E9"]
PEER_COLOUR = "#808080"
MARKERS = "^soDvP"
PEER_MARKERS = "xs+oDv^"

SETTINGS = {
    "font.size": 8,
    "legend.fontsize": 7,
    "legend.frameon": False,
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


def render(draw: Callable[[Axes], None], height_inches: float) -> dict[str, bytes]:
    """The figure that `draw` makes, by file ending. The user's matplotlibrc has no say."""
    files = {}
    with style.context(["default", SETTINGS]):
        for ending, metadata in BLANK_METADATA.items():
            figure = Figure(figsize=(COLUMN_WIDTH_INCHES, height_inches), constrained_layout=True)
            draw(figure.add_subplot())
            buffer = io.BytesIO()
            figure.savefig(buffer, format=ending, dpi=300, metadata=metadata)
            files[ending] = buffer.getvalue()
    return files
