"""Each algorithm's colour and marker."""
import itertools
from collections.abc import Iterable

from plots.figures.panel import Pen
from plots.runs import AUTO, Run

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
GREEN, BLUE, RED, PINK, ORANGE, SKY, BLACK = COLOURS = (
    "#009E73", "#0072B2", "#D55E00", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
GREY = "#707070"
MARKERS = "so^Dv+x"

# So that an algorithm looks the same from figure to figure.
LOOKS = {
    "horner": (GREEN, "^"), "direct": (BLUE, "s"), "nusken-ziegler": (RED, "o"), "amortized": (PINK, "D"),
    "yates": (BLACK, "v"), "trimmed": (ORANGE, "^"), "nusken-ziegler-paper": (BLACK, "s"),
    "bgkm-curves": (PINK, "D"), "bgkm-paper-curves": (ORANGE, "v"), "bgkm-derivatives": (GREEN, "^"),
    "bgkm-descent": (BLACK, "x"),
    "kedlaya-umans": (RED, "o"), "bggku-kakeya": (GREEN, "^"), "bggku-prime-powers": (PINK, "D"),
}
# A ring around the marker of the algorithm that was chosen.
PLANNED = Pen(BLACK, "o", ":", 0.4, 6.5, is_hollow=True)


def pens_for(names: Iterable[str]) -> dict[str, Pen]:
    """No two are alike, up to 49. A name that has no look, or finds it taken, gets the least used colour."""
    ordered = list(dict.fromkeys(names))
    looks: dict[str, tuple[str, str]] = {}
    for name in ordered:
        if name in LOOKS and LOOKS[name] not in looks.values():
            looks[name] = LOOKS[name]
    for name in ordered:
        if name not in looks:
            taken = list(looks.values())
            colours, markers = [colour for colour, _ in taken], [marker for _, marker in taken]
            looks[name] = min(itertools.product(COLOURS, MARKERS),
                              key=lambda look: (taken.count(look), colours.count(look[0]), markers.count(look[1])))
    return {name: Pen(colour, marker, marker_size=4.2 if marker == "o" else 3.2)
            for name, (colour, marker) in looks.items()}


def pens_of(runs: list[Run]) -> dict[str, Pen]:
    """Peers and outside programs are grey and hollow."""
    peers = dict.fromkeys(run.algorithm for run in runs if not run.is_ours)
    looks = zip(peers, itertools.cycle(itertools.product(("-", "--", ":"), MARKERS)))
    return {**pens_for(run.algorithm for run in runs if run.is_ours and run.algorithm != AUTO), AUTO: PLANNED,
            **{name: Pen(GREY, marker, dashes, 0.5, is_hollow=True) for name, (dashes, marker) in looks}}


def tint(colour: str) -> str:
    """Light enough to write on."""
    strength = 0.12 if colour == BLACK else 0.45
    channels = (round(255 - strength * (255 - channel)) for channel in bytes.fromhex(colour[1:]))
    return "#" + bytes(channels).hex().upper()
