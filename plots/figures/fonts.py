"""The fonts of the figures.

matplotlib cuts a font down anew for each PDF, which takes longer than the drawing unless the font is small already.
"""
import logging
import string
from pathlib import Path

from fontTools import subset
from matplotlib import font_manager

from plots.figures.panel import Style
from plots.rows import InputError

GENERIC = ("serif", "sans-serif", "monospace")
# The entries of a font's table of names that hold its family.
FAMILY_NAMES = (1, 16)
# A font that lacks one of these gives only plain text. Exponents would be in two fonts, and TeX's own fonts have other
# signs in the places of these.
SYMBOLS = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹±µ"
PLAIN = string.ascii_letters + string.digits + " .,:;()[]=+-/%?!'"


def font_file(family: str) -> str:
    try:
        return str(font_manager.findfont(font_manager.FontProperties(family=[family]), fallback_to_default=False))
    except ValueError:
        installed = sorted({font.name for font in font_manager.fontManager.ttflist})
        raise InputError(f"the font '{family}' is not installed; there are "
                         f"{', '.join([*GENERIC, *installed])}") from None


def write_small_fonts(family: str, text: str, folder: Path) -> list[Path]:
    """The font, and the default for what it lacks, with the text's characters alone. Each file names its family."""
    # It reports every table that it drops.
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    options = subset.Options(legacy_kern=True, glyph_names=True, notdef_outline=True, font_number=0, name_IDs=["*"],
                             name_legacy=True, name_languages=["*"])
    options.drop_tables += ["GSUB", "GPOS", "GDEF", "MATH", "FFTM"]
    paths = []
    for index, source in enumerate(dict.fromkeys(map(font_file, (family, Style.font)))):
        path = folder / f"mpeval-{index}{'.otf' if source.lower().endswith('.otf') else '.ttf'}"
        with subset.load_font(source, options) as font:
            subsetter = subset.Subsetter(options)
            is_whole = set(map(ord, SYMBOLS)) <= set(font.getBestCmap() or ())
            subsetter.populate(text=text if is_whole else PLAIN)
            subsetter.subset(font)
            for record in font["name"].names:
                if record.nameID in FAMILY_NAMES:
                    record.string = path.stem
            subset.save_font(font, str(path), options)
        paths.append(path)
    return paths
