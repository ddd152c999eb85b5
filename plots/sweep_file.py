"""What a sweep's file says of its report: claims, theorems, figures and tables. docs/sweeps.md has the format."""
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Optional, Union

from plots.formulas import Formula, FormulaError
from plots.measures import MEASURES, Measure
from plots.rows import Workload
from plots.runs import AUTO
from plots.sizes import SETTINGS, SIZES, in_sizes
from plots.toml_tables import TomlTable, read_toml

JOB_KEYS = ("ring variables degree degrees support total_degree terms polynomials layout points nodes reuse threads "
            "depth block_size one_off task").split()
SWEEP_KEYS = "name about algorithms peers seeds all_points against table case claim theorem figure outside".split()
CLAIM_KEYS = "algorithm measure model source phase against from where best_known theorem".split()
THEOREM_KEYS = "name code note".split()
FIGURE_KEYS = "name kind panels against scale series phase caption caveat".split()
PHASES = "phases"
DEFAULT_PANELS = ("seconds", "operations")

Conditions = dict[str, Union[str, float]]


@dataclass(frozen=True)
class Written:
    """A formula, and where to report that it fails on a job."""

    formula: Formula
    table: TomlTable
    key: str


@dataclass(frozen=True, eq=False)
class Claim:
    """One algorithm's measure grows no faster than the model."""

    algorithm: str
    measure: Measure
    model: Written
    source: str
    phase: str
    against: Optional[Written]
    least_size: float
    where: Conditions
    best_known: Optional[float]
    # Their names. Any sweep's file may declare them.
    theorems: list[str]

    @property
    def uses_nu(self) -> bool:
        return "nu" in self.where or "nu" in self.model.formula.names

    def takes(self, job: Workload) -> bool:
        return all(meets(job, key, value) for key, value in self.where.items())


@dataclass(frozen=True)
class Theorem:
    name: str
    code: str
    note: str


@dataclass(frozen=True)
class FigureRequest:
    # Empty for the sweep's.
    name: str = ""
    kind: str = "curves"
    panels: tuple[str, ...] = DEFAULT_PANELS
    against: Optional[Written] = None
    is_linear: bool = False
    caption: str = ""
    caveat: str = ""
    # Whether the series share their panels.
    is_overlaid: bool = False
    # A phase whose operations get a panel.
    phase: str = ""


@dataclass(frozen=True)
class SweepFile:
    """The default is for a sweep that has none."""

    about: str = ""
    algorithms: list[str] = field(default_factory=list)
    # Whatever may take part, peers and outside programs included.
    contenders: list[str] = field(default_factory=list)
    against: Optional[Written] = None
    table: str = ""
    claims: list[Claim] = field(default_factory=list)
    theorems: list[Theorem] = field(default_factory=list)
    figures: list[FigureRequest] = field(default_factory=list)
    # The jobs' keys that are not swept.
    fixed: dict[str, object] = field(default_factory=dict)
    swept: list[str] = field(default_factory=list)


def meets(job: Workload, key: str, wanted: Union[str, float]) -> bool:
    if not isinstance(wanted, str):
        size = SIZES[key](job)
        return size is not None and size < 1e300 and abs(size - wanted) <= 1e-9 * abs(wanted)
    written = job.setting(key)
    if not written and key in SETTINGS:
        # The rows tell a trimmed grid from a whole one only where the layout is swept.
        written, wanted = SETTINGS[key](job), wanted.removeprefix("trimmed-") if key == "layout" else wanted
    return written.replace(" ", "") == wanted.replace(" ", "")


def read_formula(table: TomlTable, key: str) -> Optional[Written]:
    if key not in table.values:
        return None
    text = table.text_or_number(key)
    try:
        return Written(in_sizes(text), table, key)
    except FormulaError as error:
        raise table.mistake(key, f"{key} \"{text}\": {error}") from error


def read_conditions(table: TomlTable) -> Conditions:
    table.allow([*SIZES, *SETTINGS])
    return {key: table.text_or_number(key) if key in SETTINGS or isinstance(value, str) else table.number(key) or 0
            for key, value in table.values.items()}


def theorem_names(table: TomlTable, key: str) -> list[str]:
    names = table.texts(key)
    if key in table.values and not names:
        raise table.mistake(key, f"'{key}' is an empty list")
    if not all(re.fullmatch(r"[^\0- ]([^\0-\x1f]*[^\0- ])?", name) for name in names):
        raise table.mistake(key, "a theorem's name is one line, not empty, with no space at its ends")
    return names


def read_theorems(tables: list[TomlTable]) -> list[Theorem]:
    theorems: list[Theorem] = []
    for table in tables:
        table.allow(THEOREM_KEYS)
        table.need("name")
        if isinstance(table.values["name"], list):
            raise table.mistake("name", "'name' cannot be a list")
        [name] = theorem_names(table, "name")
        if any(theorem.name == name for theorem in theorems):
            raise table.mistake("name", f"a second theorem has the name '{name}'")
        theorems.append(Theorem(name, table.text("code"), table.text("note")))
    return theorems


def read_claims(table: TomlTable) -> list[Claim]:
    table.allow(CLAIM_KEYS)
    table.need("algorithm", "measure", "model")
    algorithms, measures = table.texts("algorithm"), [MEASURES[name] for name in table.texts("measure", MEASURES)]
    if not algorithms or not measures:
        key = "measure" if algorithms else "algorithm"
        raise table.mistake(key, f"'{key}' is an empty list")
    if AUTO in algorithms and not all(measure.is_timed for measure in measures):
        raise table.mistake("measure", "the algorithm that auto takes depends on the machine; name one to claim counts")
    phase = table.text("phase")
    if phase and not all(measure.has_phases for measure in measures):
        raise table.mistake("phase", "only operations are counted by phase")
    model, against = read_formula(table, "model"), read_formula(table, "against")
    assert model is not None
    return [Claim(algorithm, measure, model, table.text("source"), phase, against, table.number("from") or 0,
                  read_conditions(table.table("where")), table.number("best_known"), theorem_names(table, "theorem"))
            for algorithm in algorithms for measure in measures]


def read_figure(table: TomlTable) -> FigureRequest:
    table.allow(FIGURE_KEYS)
    if not re.fullmatch(r"[\w-]*", table.text("name"), re.ASCII):
        raise table.mistake("name", "a name has only letters, digits, - and _")
    return FigureRequest(
        table.text("name"), table.text("kind", ("curves", "map", "peers", "exponents")) or "curves",
        tuple(table.texts("panels", [*MEASURES, PHASES])) or DEFAULT_PANELS, read_formula(table, "against"),
        table.text("scale", ("log", "linear")) == "linear", table.text("caption"), table.text("caveat"),
        table.text("series", ("apart", "together")) == "together", table.text("phase"))


def read_sweep_file(path: Path) -> SweepFile:
    """The jobs' keys were checked when the sweep ran, and its rows say what came of them."""
    top = read_toml(path)
    top.allow([*JOB_KEYS, *SWEEP_KEYS])
    algorithms = top.texts("algorithms") if "algorithms" in top.values else [AUTO]
    return SweepFile(
        about=top.text("about"),
        algorithms=algorithms,
        contenders=[*algorithms, *top.texts("peers"), *(program.text("name") for program in top.tables("outside"))],
        against=read_formula(top, "against"),
        table=top.text("table", ("bgkm", "shared-points")),
        claims=[claim for table in top.tables("claim") for claim in read_claims(table)],
        theorems=read_theorems(top.tables("theorem")),
        figures=list(map(read_figure, top.tables("figure"))),
        fixed={key: value for key, value in top.values.items() if key in JOB_KEYS and not isinstance(value, list)},
        swept=[key for key in JOB_KEYS
               if isinstance(top.values.get(key), list) or any(key in case.values for case in top.tables("case"))],
    )
