"""Fits a sweep's claims, and the seconds and operations of which it claims nothing."""
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Optional

from plots.fitting import FEWEST_SIZES, PowerLaw, fit_power_law
from plots.formulas import Formula, FormulaError
from plots.measures import MEASURES, Measure
from plots.runs import runs_of
from plots.samples import Sample, samples_of, sizes_in, slopes_of
from plots.series import Series, position, split_along
from plots.sizes import nu, sizes_of
from plots.sweep_file import Claim
from plots.sweeps import Sweep
from plots.verdicts import judge
from plots.wording import Table, axis_name, decimals, number

# A claim's `from` gives way until the fit has this many sizes. In format 1 it gave way only to FEWEST_SIZES.
WANTED_SIZES = 5


@dataclass(frozen=True)
class Subject:
    """What is to be fitted."""

    sweep: Sweep
    algorithm: str
    measure: Measure
    against: Formula
    series: Series
    claim: Optional[Claim] = None

    @property
    def phase(self) -> str:
        return self.claim.phase if self.claim else ""

    @property
    def label(self) -> str:
        return f"{self.measure.label} ({self.phase})" if self.phase else self.measure.label

    @property
    def jobs_label(self) -> str:
        """Which of the sweep's jobs it takes."""
        where = self.claim.where.items() if self.claim else ()
        parts = [f"{key}={value if isinstance(value, str) else number(value)}" for key, value in where]
        return "; ".join(filter(None, [*parts, self.series.label]))


@dataclass(frozen=True)
class Fit:
    subject: Subject
    measured: list[Sample]
    fitted: list[Sample]
    law: PowerLaw
    # For a claim: the law of measured / model, and the model's exponent with its logarithms held constant.
    excess: Optional[PowerLaw] = None
    predicted: Optional[float] = None

    @property
    def verdict(self) -> str:
        return judge(self.excess) if self.excess else ""

    @property
    def nu(self) -> Optional[float]:
        """Where the claim goes by it, and it is the same at all sizes."""
        values = {nu(sample.run.workload) for sample in self.fitted}
        return values.pop() if self.subject.claim and self.subject.claim.uses_nu and len(values) == 1 else None


def holds_still(model: Formula, all_series: list[Series]) -> bool:
    """Whether the model moves from one series to another, and along none. No fit would then put it to the test."""
    values = [{position(model, job) for job in series.jobs} for series in all_series]
    return all(len(own) == 1 for own in values) and any(own != values[0] for own in values)


def subjects_of(sweep: Sweep) -> Iterator[Subject]:
    claimed = set()
    for claim in sweep.file.claims:
        jobs = list(filter(claim.takes, sweep.jobs))
        sweep.check(claim.model, jobs)
        against = sweep.against(claim.against, jobs, must_be_positive=True)
        all_series = split_along(against, jobs)
        if not (claim.against or sweep.file.against) and holds_still(claim.model.formula, all_series):
            all_series = []
        for series in all_series or [Series((), [])]:
            yield Subject(sweep, claim.algorithm, claim.measure, against, series, claim)
        claimed |= {(claim.algorithm, claim.measure.column, job) for job in jobs if not claim.phase}

    against = sweep.against(None, sweep.jobs)
    for series in split_along(against, sweep.jobs):
        for algorithm in sweep.algorithms:
            for name in ("operations", "seconds"):
                if any((algorithm, name, job) not in claimed for job in series.jobs):
                    yield Subject(sweep, algorithm, MEASURES[name], against, series)


def predicted_exponent(model: Formula, samples: list[Sample]) -> Optional[float]:
    """None if the model is positive only as its logarithms grow."""
    first = sizes_of(samples[0].run.workload)
    try:
        values = [[model.with_logarithms_of(first, sizes_of(sample.run.workload))] for sample in samples]
        return fit_power_law([sample.size for sample in samples], values).exponent
    except (FormulaError, ValueError):
        return None


def without_assumed(samples: list[Sample]) -> list[Sample]:
    """Where only the points grow, a cost that was scaled up from fewer of them is linear by assumption."""
    jobs = {replace(sample.run.workload, points=0, swept=None, nodes=None) for sample in samples}
    return [sample for sample in samples if len(jobs) > 1 or not sample.run.is_scaled]


def fit(subject: Subject) -> Optional[Fit]:
    """None if too few sizes were measured."""
    claim, runs = subject.claim, runs_of(subject.algorithm, subject.sweep.runs)
    measured = [sample for sample in samples_of(runs, subject.series, subject.against, subject.measure, subject.phase)
                if sample.size > 0 and (claim is None or position(claim.model.formula, sample.run.workload))]
    measured = without_assumed(measured)
    sizes = sizes_in(measured)
    if len(sizes) < FEWEST_SIZES:
        return None
    wanted = FEWEST_SIZES if subject.sweep.is_format_1 else WANTED_SIZES
    least = min(claim.least_size if claim else 0, sizes[-wanted:][0])
    fitted = [sample for sample in measured if sample.size >= least]
    sizes = [sample.size for sample in fitted]
    law = fit_power_law(sizes, [sample.costs for sample in fitted])
    if claim is None:
        return Fit(subject, measured, fitted, law)
    model = claim.model.formula
    ratios = [[cost / model(sizes_of(sample.run.workload)) for cost in sample.costs] for sample in fitted]
    return Fit(subject, measured, fitted, law, fit_power_law(sizes, ratios), predicted_exponent(model, fitted))


def fit_sweeps(sweeps: list[Sweep]) -> tuple[list[Fit], list[Subject]]:
    """The fits, and the claims that were not measured."""
    tried = [(subject, fit(subject)) for sweep in sweeps for subject in subjects_of(sweep)]
    return [found for _, found in tried if found], [subject for subject, found in tried if subject.claim and not found]


def exponent_text(value: Optional[float]) -> str:
    return "" if value is None else f"{round(value, 6) + 0:.4g}"


def interval_cells(law: Optional[PowerLaw]) -> list[str]:
    return [decimals(value, 3) for value in (law.exponent, law.low, law.high)] if law else [""] * 3


def exponent_table(fits: list[Fit]) -> Table:
    header = ("sweep algorithm measure degree_from degree_to exponent low high predicted local_slopes "
              "quantity against size_from size_to nu best_known "
              "verdict model source phase series slope slope_low slope_high sizes seeds")
    table = [header.split()]
    for entry in fits:
        subject, claim, first, last = entry.subject, entry.subject.claim, entry.fitted[0], entry.fitted[-1]
        table.append([
            subject.sweep.name, subject.algorithm, subject.measure.column,
            str(first.run.workload.degree), str(last.run.workload.degree), *interval_cells(entry.law),
            exponent_text(entry.predicted), " ".join(decimals(slope, 2) for slope in slopes_of(entry.fitted)),
            subject.measure.quantity.replace("evaluation", first.run.workload.task),
            axis_name(subject.against.text), number(first.size), number(last.size),
            exponent_text(entry.nu),
            exponent_text(claim.best_known if claim and claim.best_known is not None else entry.predicted),
            entry.verdict, claim.model.formula.text if claim else "", claim.source if claim else "", subject.phase,
            subject.jobs_label, *interval_cells(entry.excess), str(len(sizes_in(entry.fitted))),
            str(min(len(sample.costs) for sample in entry.fitted)),
        ])
    return table
