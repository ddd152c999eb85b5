"""A panel as the source of a tikzpicture, to \\input into a paper."""
from plots.figures.panel import Axis, Curve, Panel, Pen, Point, Style
from plots.latex import escaped

POINTS_PER_INCH = 72.27
# The width of a character, in the font's size. LaTeX's fonts are seldom wider.
CHARACTER_WIDTH = 0.56
MARKS = {"s": "square", "o": "o", "^": "triangle", "v": "triangle", "D": "diamond", "+": "+", "x": "x"}
DASHES = {"-": "solid", "--": "dashed", "-.": "dashdotted", ":": "densely dotted", "": "only marks"}


def colour_name(colour: str) -> str:
    return f"mpeval{colour[1:]}"


def numbers(point: Point) -> str:
    return f"{point[0]:.6g},{point[1]:.6g}"


def lines(text: str) -> str:
    return "{" + r"\\".join(map(escaped, text.split("\n"))) + "}"


def pen_options(pen: Pen) -> str:
    options = [f"color={colour_name(pen.colour)}", DASHES[pen.dashes], f"line width={pen.width:g}pt"]
    if not pen.marker:
        return ", ".join([*options, "mark=none"])
    mark = MARKS[pen.marker]
    if not pen.is_hollow and pen.marker not in "+x":
        mark = "*" if mark == "o" else f"{mark}*"
    size = pen.marker_size * (0.45 if pen.marker in "so" else 0.6)
    turn = ", rotate=180" if pen.marker == "v" else ""
    return ", ".join([*options, f"mark={mark}", f"mark size={size:.3g}pt",
                      f"mark options={{solid, line width=0.5pt{turn}}}"])


def axis_options(name: str, axis: Axis) -> list[str]:
    return [
        f"{name}mode={'log' if axis.is_logarithmic else 'normal'}, {name}min={axis.low:.6g}, {name}max={axis.high:.6g}",
        f"{name}label={lines(axis.label)}",
        f"{name}tick={{{','.join(f'{place:.6g}' for place, _ in axis.ticks)}}}",
        f"{name}ticklabels={{{','.join(lines(label) for _, label in axis.ticks)}}}",
    ]


def curve_commands(curve: Curve) -> list[str]:
    commands = [rf"\draw[{colour_name(curve.pen.colour)}, line width=0.5pt] (axis cs:{numbers(start)}) -- "
                rf"(axis cs:{numbers(end)});" for start, end in curve.bars]
    if curve.points:
        commands.append(rf"\addplot[{pen_options(curve.pen)}, forget plot] coordinates "
                        rf"{{{' '.join(f'({numbers(point)})' for point in curve.points)}}};")
    if curve.label:
        commands.append(rf"\addlegendimage{{{pen_options(curve.pen)}}}\addlegendentry{{{escaped(curve.label)}}}")
    return commands


def tile_commands(panel: Panel) -> list[str]:
    commands = []
    for tile in panel.tiles:
        x, y = tile.centre
        commands.append(
            rf"\path[fill={colour_name(tile.colour)}{', draw=black' * tile.is_framed}] "
            rf"(axis cs:{numbers((x - 0.47, y - 0.47))}) rectangle (axis cs:{numbers((x + 0.47, y + 0.47))}) "
            rf"node[pos=0.5, align=center, inner sep=0pt] {lines(chr(10).join(tile.lines))};")
    # pgfplots takes an axis without any plot for empty, and drops its limits.
    return [r"\addplot[draw=none, forget plot] coordinates {(0,0)};", *commands] if commands else []


def pgfplots(panel: Panel, style: Style) -> str:
    size, width = style.font_size, style.width * POINTS_PER_INCH
    longest_tick = max(len(line) for _, label in panel.y.ticks for line in label.split("\n"))
    margins = size * (CHARACTER_WIDTH * longest_tick + (4.5 if panel.y.label else 2.5))
    plot_width = max(width - margins, width / 4)
    longest_label = max((len(curve.label) for curve in panel.curves), default=0)
    columns = max(int(width // (size * CHARACTER_WIDTH * longest_label + 30)), 1)
    font = rf"\fontsize{{{size:g}}}{{{1.2 * size:g}}}\selectfont"
    # The title, legend and caveat are centred on the plot with its labels, so that they may take the whole width.
    middle = 0.5 - (width - plot_width - size) / 2 / plot_width
    x = panel.x.uncrowded(plot_width, lambda label: size * CHARACTER_WIDTH * (len(label) + 0.5))
    options = [
        f"scale only axis, width={plot_width:.1f}pt, height={panel.height(width, style):.1f}pt",
        *axis_options("x", x), *axis_options("y", panel.y),
        "axis lines*=left, tick align=outside, major tick length=2pt, scaled ticks=false",
        "yticklabel style={align=right}",
        f"grid={'none' if panel.tiles else 'major'}, grid style={{black!8}}",
        f"legend columns={columns}, legend cell align=left",
        f"legend style={{draw=none, inner sep=0pt, anchor=north, at={{(xticklabel cs:{middle:.3f})}}}}",
        f"legend style={{yshift={-2.4 * size:g}pt, /tikz/every even column/.append style={{column sep=6pt}}}}",
    ]
    text = f"inner sep=0pt, text width={width - 1:.1f}pt"
    colours = dict.fromkeys([*(curve.pen.colour for curve in panel.curves), *(tile.colour for tile in panel.tiles)])
    left = rf"([xshift={plot_width + size - width:.1f}pt]plot.west"
    return "\n".join([
        r"% Needs \usepackage{pgfplots}.",
        rf"\begin{{tikzpicture}}[font={font}]",
        r"\pgfplotsset{compat=1.9}",
        *(rf"\definecolor{{{colour_name(colour)}}}{{HTML}}{{{colour[1:]}}}" for colour in colours),
        r"\begin{axis}[name=plot,", *(f"  {option}," for option in options), "]",
        *tile_commands(panel), *(command for curve in panel.curves for command in curve_commands(curve)),
        r"\end{axis}",
        *([rf"\node[anchor=south west, align=flush center, {text}, yshift=4pt] at {left} |- plot.north) "
           rf"{lines(panel.title)};"] if panel.title else []),
        *([rf"\node[anchor=north west, align=flush left, {text}, yshift=-4pt] at {left} |- "
           rf"current bounding box.south) {lines(panel.caveat)};"] if panel.caveat else []),
        r"\end{tikzpicture}%", "",
    ])
