"""The README of a report. It has every fit and figure of a few sweeps, and the main ones of many."""
import re
from collections import Counter

from plots.exponents import Fit, Subject, exponent_text
from plots.figures.panel import Picture, sentences
from plots.provenance import FIELDS, values_of
from plots.rows import group
from plots.sweeps import Sweep
from plots.theorems import Evidence, Outcome, gather_evidence
from plots.verdicts import CONTRADICTED, TOLERANCE, VERDICTS
from plots.wording import Table, axis_name, count, plural, with_margin

MOST_LISTED = 40
MOST_SHOWN = 12
NOT_MEASURED = "not measured"

RULE = (f"A claim's *excess* is the slope of log(measured / model) against log size. Its 95% interval lies within "
        f"±{TOLERANCE} (*confirmed*), above that (*contradicted*), under it (*below*: the bound holds, and is not "
        "tight), or across a limit (*inconclusive*).")


def table(header: list[str], rows: Table, padding: str = " ") -> str:
    lines = ("".join(f"|{padding}{cell.replace('|', '&#124;')}{padding}" for cell in line) + "|"
             for line in [header, *rows])
    return "\n".join([next(lines), "|---" * len(header) + "|", *lines])


def literal(text: str) -> str:
    """In backticks if Markdown would take any of it for its own."""
    return f"`{text}`" if re.search(r"[*_<\[\\]", text) else text


def tally(outcomes: list[str]) -> list[str]:
    counts = Counter(outcomes)
    return [str(counts[outcome]) for outcome in (*VERDICTS, NOT_MEASURED)]


def tally_in_words(outcomes: list[str]) -> str:
    counts = Counter(outcomes)
    return ", ".join(f"{counts[outcome]} {outcome}" for outcome in (*VERDICTS, NOT_MEASURED) if counts[outcome])


def outcomes_of(fits: list[Fit], unmeasured: list[Subject]) -> list[Outcome]:
    return [*((fit.subject, fit.verdict) for fit in fits if fit.verdict),
            *((subject, NOT_MEASURED) for subject in unmeasured)]


def tally_table(fits: list[Fit], unmeasured: list[Subject]) -> Table:
    outcomes = outcomes_of(fits, unmeasured)
    return [["Claims", *(outcome.capitalize() for outcome in (*VERDICTS, NOT_MEASURED))],
            *([kind, *tally([outcome for subject, outcome in outcomes if subject.measure.is_timed == is_timed])]
              for kind, is_timed in (("Counted", False), ("Timed", True)))]


def place(subject: Subject) -> str:
    return literal(", ".join(filter(None, [subject.sweep.name, subject.jobs_label])))


def fit_cells(fit: Fit) -> list[str]:
    sizes = f"{literal(axis_name(fit.subject.against.text))}, {count(fit.fitted[0].size)}–{count(fit.fitted[-1].size)}"
    return [literal(fit.subject.algorithm), place(fit.subject), fit.subject.label, sizes, with_margin(fit.law)]


FIT_COLUMNS = ["Algorithm", "Sweep", "Measure", "Against", "Exponent"]


def every_claim(claims: list[Fit], unmeasured: list[Subject]) -> str:
    rows = []
    for fit in sorted(claims, key=lambda fit: fit.verdict != CONTRADICTED):
        claim = fit.subject.claim
        assert claim and fit.excess
        rows.append([f"**{fit.verdict}**" if fit.verdict == CONTRADICTED else fit.verdict, *fit_cells(fit),
                     f"`{claim.model.formula.text}`" + (f" ({claim.source})" if claim.source else ""),
                     exponent_text(fit.predicted), with_margin(fit.excess)])
    rows += [[NOT_MEASURED, literal(subject.algorithm), place(subject), subject.label, "", "",
              f"`{subject.claim.model.formula.text}`", "", ""] for subject in unmeasured if subject.claim]
    return table(["Verdict", *FIT_COLUMNS, "Model", "Predicted", "Excess"], rows)


def contradicted_claims(claims: list[Fit]) -> str:
    lines = [f"- `{fit.subject.algorithm}`, {fit.subject.label} in {place(fit.subject)}: {with_margin(fit.excess)} "
             f"over `{fit.subject.claim.model.formula.text}`."
             for fit in claims if fit.verdict == CONTRADICTED and fit.excess and fit.subject.claim]
    return "## Contradicted, with the excess\n\n" + "\n".join(lines) if lines else ""


def by_algorithm(claims: list[Fit], pictures: list[Picture]) -> str:
    """Each name links to the figure of its claims."""
    names = {picture.algorithm: picture.name for picture in reversed(pictures)}
    lines = []
    ordered = sorted(claims, key=lambda fit: (not fit.fitted[0].run.is_ours, fit.subject.algorithm))
    for algorithm, own in group(ordered, lambda fit: fit.subject.algorithm).items():
        lines.append(f"[{algorithm}]({names[algorithm]}.png): {tally_in_words([fit.verdict for fit in own])}.")
    return "## By algorithm\n\n" + "  \n".join(lines) if lines else ""


def theorem_cells(evidence: Evidence, figure_of: dict[str, str]) -> list[str]:
    counted, timed = (tally_in_words([verdict for subject, verdict in evidence.outcomes
                                      if subject.measure.is_timed == is_timed]) for is_timed in (False, True))
    sweeps = dict.fromkeys(subject.sweep.name for subject, _ in evidence.outcomes)
    verdict = sentences(counted and f"{counted}.", timed and f"Timed: {timed}.",
                        *(theorem.note for theorem in evidence.declarations))
    return [literal(evidence.name),
            sentences(*(f"`{theorem.code}`" for theorem in evidence.declarations if theorem.code)),
            ", ".join(f"[{literal(name)}]({figure_of[name]}.png)" if name in figure_of else literal(name)
                      for name in sweeps),
            verdict or "No claim."]


def theorem_section(theorems: list[Evidence], pictures: list[Picture]) -> str:
    """Each sweep links to its first figure."""
    figure_of = {sweep: picture.name for picture in reversed(pictures) for sweep in picture.sweeps}
    rows = [theorem_cells(evidence, figure_of) for evidence in theorems]
    return "## Theorems\n\n" + table(["Theorem", "Code", "Sweeps", "Verdicts on counts"], rows, "") if rows else ""


def claim_sections(sweeps: list[Sweep], fits: list[Fit], unmeasured: list[Subject],
                   pictures: list[Picture]) -> list[str]:
    claims = [fit for fit in fits if fit.verdict]
    theorems = theorem_section(gather_evidence(sweeps, outcomes_of(fits, unmeasured)), pictures)
    if not claims and not unmeasured:
        return ["Nothing is claimed, so there are no verdicts. A `[[claim]]` in a sweep's file gets one.", theorems]
    header, *rows = tally_table(fits, unmeasured)
    if len(claims) + len(unmeasured) <= MOST_LISTED:
        return [table(header, rows), RULE, theorems, "## Claims", every_claim(claims, unmeasured)]
    missing = ", ".join(f"{literal(name)} ({len(own)})"
                        for name, own in group(unmeasured, lambda subject: subject.sweep.name).items())
    return [table(header, rows), RULE, theorems, contradicted_claims(claims), by_algorithm(claims, pictures),
            f"Not measured: claims in {missing}." if missing else ""]


def other_fits(fits: list[Fit]) -> list[str]:
    others = [fit for fit in fits if not fit.verdict]
    if not 0 < len(others) <= MOST_LISTED:
        return []
    return ["## Fits without a claim", table(FIT_COLUMNS, list(map(fit_cells, others)))]


def figures(pictures: list[Picture], above: str) -> list[str]:
    """A figure that the text `above` links to is not listed again."""
    shown = [picture for picture in pictures if picture.is_featured or len(pictures) <= MOST_SHOWN]
    linked = [f"[{picture.name}]({picture.name}.png)" for picture in pictures
              if picture not in shown and f"]({picture.name}.png)" not in above]
    if not pictures:
        return []
    return [
        "## Figures",
        "There are n variables, d coefficients in each, and N points. Bars span the seeds. Each figure is also a PDF; "
        "`panels/` has its parts.",
        *(f'<img src="{picture.name}.png" alt="{picture.name}" width="440">\n\n{picture.caption}'.strip()
          for picture in shown),
        f"More: {', '.join(linked)}." if linked else "",
    ]


def conditions(sweeps: list[Sweep], tables: list[str]) -> list[str]:
    statuses = Counter(row.status for sweep in sweeps for row in sweep.rows if row.phase == "evaluate")
    records = [record for sweep in sweeps for record in sweep.records]
    fields = [[field.replace("_", " "), values_of(field, records)] for field in FIELDS]
    return [
        "## Measurements",
        f"{plural(sum(len(run.evaluations) for sweep in sweeps for run in sweep.runs), 'measurement')} in "
        f"{plural(len(sweeps), 'sweep')} were checked against the reference evaluator on sampled points. Over budget: "
        f"{statuses['skipped-budget']}. Refused by the algorithm: {statuses['skipped-refused']}.",
        "Tables, each also as `.tex`: " + ", ".join(f"[{name}]({name})" for name in tables) + ".",
        table(["Condition", "Value"], fields) if any(records) else "",
    ]


def write_page(sweeps: list[Sweep], fits: list[Fit], unmeasured: list[Subject], pictures: list[Picture],
               tables: list[str]) -> str:
    claims = claim_sections(sweeps, fits, unmeasured, pictures)
    parts = ["# Results", *claims, *other_fits(fits), *figures(pictures, "".join(claims)), *conditions(sweeps, tables)]
    return "\n\n".join(filter(None, parts)) + "\n"
