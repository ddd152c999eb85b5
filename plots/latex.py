"""Text and tables in LaTeX."""
import re
import unicodedata

from plots.rows import group
from plots.wording import Table

SPECIALS = {
    **{character: f"\\{character}" for character in "#$%&_{}"},
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "<": "$<$", ">": "$>$",
    "|": "$|$", '"': "''", "`": "", "[": "{[}", "]": "{]}", "*": "{*}", "−": "$-$", "±": r"$\pm$", "×": r"$\times$",
    "·": r"$\cdot$", "µ": r"$\mu$", "≤": r"$\le$", "≥": r"$\ge$", "≈": r"$\approx$", "≠": r"$\ne$", "→": r"$\to$",
    "√": r"$\surd$", "∞": r"$\infty$", "†": r"$\dagger$", "…": r"\dots{}", "–": "--", "—": "---", "‘": "`", "’": "'",
    "“": "``", "”": "''", "§": r"\S{}", "ß": r"\ss{}", "ø": r"\o{}", "ł": r"\l{}",
    **{letter: f"$\\{name}$" for letter, name in zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon varphi "
        "chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".split())},
}
ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=.\"rHvc"))
RAISED, LOWERED = "⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹ⁿᵃᵏ", "₀₁₂₃₄₅₆₇₈₉"

# The text of LaTeX's article class is 345 points wide, and a character of a table takes about 4.
LINE_CHARACTERS = 84
POINTS_PER_CHARACTER = 4
# A longer table is cut into several, between which a page can end.
MOST_LINES = 44

# For each table: the columns that head a group of rows, and those that are shown.
LAYOUTS = {
    "exponents": ("sweep series against", "algorithm measure exponent predicted verdict"),
    "ratios": ("sweep ring", "swept algorithm microseconds peer peer_microseconds ratio"),
    "choices": ("sweep ring", "swept fastest seconds planned loss"),
    "shared-points": ("sweep algorithm",
                      "swept prepare_seconds evaluate_seconds operations local_slope remainder_terms"),
    "bgkm": ("sweep swept", "algorithm table_bytes cells_per_point prepare_seconds microseconds operations break_even"),
}
HEADINGS = {"swept": "job", "microseconds": "µs per_point", "peer_microseconds": "peer's_µs per_point"}


def escaped_character(character: str) -> str:
    if character in SPECIALS:
        return SPECIALS[character]
    if character.isascii():
        return character if character.isprintable() else " "
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and len(marks) == 1 and marks[0] in ACCENTS:
        return f"\\{ACCENTS[marks[0]]}{{{letter}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"


def escaped(text: str) -> str:
    """In ASCII, for LaTeX without any package. A character that it has no form of is given by its number."""
    def piece(match: re.Match[str]) -> str:
        if match[3]:
            return escaped_character(match[3])
        plain = unicodedata.normalize("NFKC", match[0]).replace("−", "-")
        return f"${'^' if match[1] else '_'}{{{plain}}}$"

    return re.sub(f"([{RAISED}]+)|([{LOWERED}]+)|(.)", piece, unicodedata.normalize("NFC", text), flags=re.DOTALL)


def for_paper(record: dict[str, str]) -> dict[str, str]:
    """Folds a fit's interval, quantity and phase into fewer columns."""
    if "exponent" not in record:
        return record
    margin = float(record["high"]) - float(record["exponent"])
    measure = record["measure"].replace("_", " ") + (" per point" if record["quantity"] == "one point" else "")
    return {**record, "exponent": f"{float(record['exponent']):.2f} ± {margin:.2f}".replace("-", "−"),
            "measure": f"{measure} ({record['phase']})" if record["phase"] else measure,
            "against": f"against {record['against']}"}


def boxed(text: str, characters: int) -> str:
    if len(text) <= characters:
        return escaped(text)
    # A ring's modulus or a long name has no spaces to break at.
    words = (r"\hspace{0pt}".join(map(escaped, re.findall(".{1,12}", word))) if len(word) > characters
             else escaped(word) for word in text.split())
    return rf"\parbox[t]{{{characters * POINTS_PER_CHARACTER}pt}}{{\raggedright {' '.join(words)}\strut}}"


def booktabs(name: str, table: Table) -> str:
    heads, columns = (part.split() for part in LAYOUTS[name])
    records = [for_paper(dict(zip(table[0], row))) for row in table[1:]]
    titles = [[word.replace("_", " ") for word in HEADINGS.get(column, column.replace("_", " ")).split()]
              for column in columns]
    widths = [max(map(len, [*title, *(record[column] for record in records)]))
              for column, title in zip(columns, titles)]
    while sum(widths) + 2 * len(widths) > LINE_CHARACTERS:
        widths[widths.index(max(widths))] -= 1
    sides = ["r" if all(re.fullmatch(r"[-−+\d.e ±]*", record[column]) for record in records) else "l"
             for column in columns]
    header = " & ".join(rf"\shortstack[{side}]{{" + r"\\".join(rf"{escaped(word)}\vphantom{{lp}}" for word in title)
                        + "}" for title, side in zip(titles, sides))

    parts: list[list[str]] = [[]]
    lines = 0
    for heading, own in group(records, lambda record: ", ".join(filter(None, map(record.get, heads)))).items():
        for index, record in enumerate(own):
            if lines >= MOST_LINES:
                parts.append([])
                lines = 0
            if index == 0 or not parts[-1]:
                parts[-1].append(rf"\midrule\multicolumn{{{len(columns)}}}{{@{{}}l@{{}}}}"
                                 rf"{{\itshape {boxed(heading, LINE_CHARACTERS - 8)}}} \\")
                lines += 2
            parts[-1].append(" & ".join(boxed(record[column], width) for column, width in zip(columns, widths))
                             + r" \\")
            lines += max(-(-len(record[column]) // width) for column, width in zip(columns, widths))
    tabulars = ("\n".join([rf"\noindent\begin{{tabular}}{{@{{}}{''.join(sides)}@{{}}}}", r"\toprule", header + r" \\",
                           *part, r"\bottomrule", r"\end{tabular}"]) for part in parts)
    return ("% Needs \\usepackage{booktabs}.\n{\\fontsize{8}{9.5}\\selectfont\\setlength{\\tabcolsep}{4pt}%\n"
            + "\n\\par\\medskip\n".join(tabulars) + "\\par}\n")
