"""The README of a folder of results."""
from collections import Counter

from plots import theory
from plots.claims import BOUNDS, Claim
from plots.exponents import Scaling, decimals
from plots.figures.style import Picture
from plots.rows import Row, group
from plots.runs import Run
from plots.verdicts import TOLERANCE, judge
from plots.wording import count

INTRODUCTION = """\
# Results

`./run figures` writes this page, the tables and the figures from the measurements in [sweeps](sweeps), and
`./run figures --from FOLDER` draws them again. `docs/benchmarks.md` has the method and the columns."""

EXPONENTS = f"""\
## Claimed against measured

A polynomial has n variables and d coefficients per variable, and there are N points. Each exponent is a least-squares
fit of logarithms, with the half-width of its 95% interval; [exponents.csv](exponents.csv) has them all. *Predicted* is
the bound's exponent without logarithms and with classical matrix products (ω = 3), which the code has. *Best known* is
given where ω = {theory.BEST_OMEGA}, or {theory.BEST_OMEGA_2} for a product of m × m by m × m², would lower it. Local
slopes are those of the operations, or of the seconds for a peer.

An exponent more than {TOLERANCE} from its prediction is bold, and has a note. A reason that ends in "That gives" is a
finer model of the cost. It is fitted over the same sizes, and printed only if it closes most of the gap. A
cause that follows "probably" has not been tested."""

CLAIM_COLUMNS = ["Sweep", "Cost of", "Against", "Predicted", "Best known", "Counted", "Seconds", "Local slopes", "Note"]


def table(header: list[str], rows: list[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *([cell.replace("|", "\\|") for cell in row] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def conditions(rows: list[Row], provenance: dict[str, list[str]]) -> str:
    statuses = Counter(row.status for row in rows if row.phase == "evaluate")
    fields = [[field.replace("_", " "), "; ".join(values)] for field, values in provenance.items()]
    return (
        f"There are {statuses['measured']} measurements, each checked against the reference evaluator on sampled "
        f"points. {statuses['skipped-budget']} more were skipped as over budget, and {statuses['skipped-refused']} "
        f"were refused by their algorithm.\n\n{table(['Condition', 'Value'], fields)}"
    )


def claim_row(claim: Claim, fits: list[Scaling], runs: list[Run], notes: list[str]) -> list[str]:
    """Adds to the notes where an exponent differs."""
    counted = next((fit for fit in fits if fit.measure != "seconds"), None)
    timed = next((fit for fit in fits if fit.measure == "seconds"), None)
    cells, remarks = [], []
    for name, fit in (("Counted", counted), ("Seconds", timed)):
        cell = ""
        if fit is not None:
            cell = f"{decimals(fit.law.exponent, 2)} ± {fit.law.high - fit.law.exponent:.2f}"
            verdict = judge(fit, counted if fit is timed else None, runs)
            if not verdict.agrees:
                cell = f"**{cell}**"
                remarks.append(f"*{name}:* {verdict.text}")
        cells.append(cell)
    if remarks:
        notes.append(" ".join(remarks))
    fitted = fits[0].fitted
    return [
        f"[{claim.sweep}](sweeps/{claim.sweep}.csv)" + ("" if claim.nu is None else f", ν = {claim.nu:g}"),
        claim.quantity.name, f"{claim.axis.name}, {count(fitted.sizes[0])} to {count(fitted.sizes[-1])}",
        f"{claim.predicted:.3g}", f"{claim.best_known:.3g}" if claim.best_known else "", *cells,
        " ".join(decimals(slope, 2) for slope in fitted.slopes), str(len(notes)) if remarks else "",
    ]


def algorithm_section(algorithm: str, scalings: list[Scaling], runs: list[Run]) -> str:
    notes: list[str] = []
    rows = [claim_row(claim, fits, runs, notes) for claim, fits in group(scalings, lambda fit: fit.claim).items()]
    listed = "\n".join(f"{number}. {note}" for number, note in enumerate(notes, 1))
    return "\n\n".join(filter(None, [f"### {algorithm}", BOUNDS.get(algorithm), table(CLAIM_COLUMNS, rows), listed]))


def summary(by_algorithm: dict[str, list[Scaling]], runs: list[Run]) -> str:
    rows = []
    for algorithm, scalings in by_algorithm.items():
        claim = scalings[0].claim
        cells = claim_row(claim, [fit for fit in scalings if fit.claim is claim], runs, [])
        rows.append([f"[{algorithm}](#{algorithm})", *cells[1:7]])
    return "The first claim of each algorithm:\n\n" + table(["Algorithm", *CLAIM_COLUMNS[1:7]], rows)


def figure_section(title: str, pictures: list[Picture]) -> str:
    return "\n\n".join([f"## {title}", *(
        f'<img src="{picture.name}.png" alt="{picture.name}" width="440">\n\n'
        f"{picture.caption} ([PDF]({picture.name}.pdf))" for picture in pictures)])


def write_page(rows: list[Row], runs: list[Run], scalings: list[Scaling], provenance: dict[str, list[str]],
               sections: dict[str, list[Picture]], tables: list[str]) -> str:
    parts = [INTRODUCTION, "Tables: " + ", ".join(f"[{name}]({name})" for name in tables) + ".",
             conditions(rows, provenance)]
    if by_algorithm := group(scalings, lambda scaling: scaling.claim.algorithm):
        parts += [EXPONENTS, summary(by_algorithm, runs)]
        parts += [algorithm_section(algorithm, own, runs) for algorithm, own in by_algorithm.items()]
    parts += [figure_section(title, pictures) for title, pictures in sections.items() if pictures]
    return "\n\n".join(parts) + "\n"
