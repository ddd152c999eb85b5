"""Figures as plain data."""
import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace

Point = tuple[float, float]

# More panels than this go into a further figure.
MOST_PANELS = 16


@dataclass(frozen=True)
class Style:
    # In inches: a column of a paper in two columns.
    width: float = 3.4
    font: str = "DejaVu Sans"
    font_size: float = 7


@dataclass(frozen=True)
class Pen:
    colour: str
    # As matplotlib names them; empty for none.
    marker: str = ""
    dashes: str = "-"
    # In points.
    width: float = 0.8
    marker_size: float = 3.2
    is_hollow: bool = False


@dataclass(frozen=True)
class Curve:
    # Empty to stay out of the legend.
    label: str
    pen: Pen
    points: list[Point]
    # From end to end.
    bars: list[tuple[Point, Point]] = field(default_factory=list)


@dataclass(frozen=True)
class Tile:
    """A square of nearly unit size."""

    centre: Point
    colour: str
    lines: tuple[str, ...]
    is_framed: bool


@dataclass(frozen=True)
class Axis:
    label: str
    low: float
    high: float
    # A tick's label may have several lines.
    ticks: list[tuple[float, str]]
    is_logarithmic: bool = False

    def uncrowded(self, length: float, room: Callable[[str], float]) -> "Axis":
        """Without the ticks whose labels would touch a neighbour's, when it is drawn from left to right."""
        def place(value: float) -> float:
            return math.log(value) if self.is_logarithmic else value

        gap = max(room(label) for _, label in self.ticks) / length * (place(self.high) - place(self.low))
        kept = self.ticks[-1:]
        for tick in reversed(self.ticks[:-1]):
            if place(kept[0][0]) - place(tick[0]) >= gap:
                kept.insert(0, tick)
        return replace(self, ticks=kept)


@dataclass(frozen=True)
class Panel:
    # Of its files, after the picture's name.
    name: str
    title: str
    x: Axis
    y: Axis
    curves: list[Curve]
    tiles: list[Tile] = field(default_factory=list)
    # What must be known to read it rightly.
    caveat: str = ""
    # The height of the plot is this part of the panel's width, or else these lines of text if that is more.
    aspect: float = 0.55
    least_lines: float = 7

    def height(self, width: float, style: Style) -> float:
        return max(self.aspect * width, self.least_lines * style.font_size)


@dataclass(frozen=True)
class Picture:
    name: str
    caption: str
    panels: list[Panel]
    columns: int = 1
    # Whether a long page shows it, and does not only link to it.
    is_featured: bool = True
    # Whose claims it shows, if anyone's.
    algorithm: str = ""
    # Whose curves it shows, or whose exponents against the variables.
    sweeps: tuple[str, ...] = ()


def sentences(*parts: str) -> str:
    return " ".join(dict.fromkeys(filter(None, parts)))


def paragraphs(*parts: str) -> str:
    """Each is said once, even if it is one line of a part."""
    return "\n".join(dict.fromkeys(line for part in parts for line in part.splitlines()))


def with_unique_names(pictures: list[Picture]) -> list[Picture]:
    """Cuts up the long ones, and makes every name a file's that no other has, whatever the case of its letters."""
    def unique(name: str, taken: set[str]) -> str:
        first = re.sub(r"[^\w-]+", "-", name, flags=re.ASCII).strip("-")[:150] or "figure"
        found, copy = first, 1
        while found.lower() in taken:
            copy += 1
            found = f"{first}-{copy}"
        taken.add(found.lower())
        return found

    named = []
    picture_names: set[str] = set()
    panel_names: set[str] = set()
    for picture in pictures:
        for start in range(0, len(picture.panels), MOST_PANELS):
            panels = [replace(panel, name=unique(f"{picture.name}-{panel.name}", panel_names))
                      for panel in picture.panels[start:start + MOST_PANELS]]
            named.append(replace(picture, name=unique(picture.name, picture_names), panels=panels,
                                 columns=min(picture.columns, len(panels))))
    return named
