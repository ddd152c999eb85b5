"""The planner's choice against the fastest algorithm that was timed, preparation included."""
from dataclasses import dataclass
from typing import Optional

from plots.measures import MEASURES
from plots.rows import Workload, group
from plots.runs import Run
from plots.sweeps import Sweep
from plots.wording import Table, swept_text, three_digits


def seconds(run: Run) -> float:
    return MEASURES["total_seconds"].median(run) or 0


@dataclass(frozen=True)
class Choice:
    workload: Workload
    fastest: Run
    # None if it was skipped, or not asked for.
    planned: Optional[Run]

    @property
    def loss(self) -> Optional[float]:
        """How many times longer the planner's choice takes."""
        return seconds(self.planned) / seconds(self.fastest) if self.planned else None


def find_choices(sweep: Sweep) -> list[Choice]:
    ours = (run for run in sweep.runs if run.is_ours and seconds(run))
    return [Choice(job, min(runs, key=seconds), next((run for run in runs if run.is_planned), None))
            for job, runs in group(ours, lambda run: run.workload).items()]


def choice_table(choices: list[Choice]) -> Table:
    table = ["sweep ring degree points fastest seconds planned loss swept".split()]
    for choice in choices:
        job = choice.workload
        table.append([
            job.sweep, job.ring, str(job.degree), str(job.points), choice.fastest.algorithm,
            three_digits(seconds(choice.fastest)), choice.planned.algorithm if choice.planned else "",
            three_digits(choice.loss), swept_text(job),
        ])
    return table
