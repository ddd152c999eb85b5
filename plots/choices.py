"""The planner's choice against the fastest algorithm that was timed, preparation included."""
from dataclasses import dataclass
from typing import Optional

from plots.rows import Workload, group
from plots.runs import Run, in_sweep
from plots.wording import three_digits

MAP_SWEEPS = ("map", "map-binary")


def seconds(run: Run) -> float:
    return run.total("seconds") or 0


@dataclass(frozen=True)
class Choice:
    workload: Workload
    fastest: Run
    # None if it was skipped.
    planned: Optional[Run]

    @property
    def loss(self) -> Optional[float]:
        """How many times longer the planner's choice takes."""
        return seconds(self.planned) / seconds(self.fastest) if self.planned else None


def find_choices(runs: list[Run]) -> list[Choice]:
    ours = (run for run in in_sweep(runs, *MAP_SWEEPS) if run.evaluation.is_ours)
    return [
        Choice(workload, min(members, key=seconds), next((run for run in members if run.evaluation.planned), None))
        for workload, members in group(ours, lambda run: run.workload).items()
    ]


def choice_table(choices: list[Choice]) -> list[list[str]]:
    table = ["sweep ring degree points fastest seconds planned loss".split()]
    for choice in choices:
        workload = choice.workload
        table.append([
            workload.sweep, workload.ring, str(workload.degree), str(workload.points), choice.fastest.algorithm,
            three_digits(seconds(choice.fastest)), choice.planned.algorithm if choice.planned else "",
            three_digits(choice.loss),
        ])
    return table
