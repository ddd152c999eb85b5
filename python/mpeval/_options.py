"""The keyword options that all functions share."""
from __future__ import annotations

import dataclasses
import difflib
import operator
import os
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, TypedDict, TypeVar

from . import _core, _errors
from ._arrays import Array, as_array
from ._elements import Codec, Words
from ._errors import InputError
from ._ring import Ring, RingLike

Choice = TypeVar("Choice")
Input = TypeVar("Input", _core.Polynomial, _core.Points, _core.Grid)


class Options(TypedDict, total=False):
    """The keywords of every function, named after the command's options. None stands for the default.

    vars        The variables, in order: "x,y", or a sequence of names or SymPy symbols.
    elements    In an extension, whether a decimal integer in text is a multiple of 1 ("polynomial") or "packed".
    first_row   Whether a table's first row of numbers is a "point", or a "header" such as pandas' 0,1,2.
    quiet       Issue no `Note` warnings.
    algorithm   A name from `algorithms()`. The default, "auto", takes the one predicted to be fastest.
    threads     Default: all.
    memory      The limit on working memory: bytes, or text such as "4G".
    verify      Compare a sample (True or "sample") or "all" values with the reference evaluator.
    stats       A dict, which receives the algorithm, its times, its operations by phase and its choices.
    isa         Caps the vector level.
    product     What multiplies matrices: "eigen", or "integer" for mpeval's own kernels.
    block_size  Points per block in both forms of nusken-ziegler.
    depth       The levels of a recursive algorithm.
    one_off     In amortized, a form for points that are used once.
    """

    vars: str | Sequence[object] | None
    elements: Literal["polynomial", "packed"] | None
    first_row: Literal["point", "header"] | None
    quiet: bool | None
    algorithm: str | None
    threads: int | None
    memory: int | str | None
    verify: bool | Literal["sample", "all"] | None
    stats: dict[str, Any] | None
    isa: Literal["baseline", "avx2", "avx512"] | None
    product: Literal["eigen", "integer"] | None
    block_size: int | None
    depth: int | None
    one_off: Literal["chunks", "slices"] | None


def count(name: str, value: Any, bits: int = 64) -> int:
    """Checks that an argument fits an unsigned C++ integer."""
    if not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, and not {type(value).__name__}")
    if not 0 <= value < 2**bits:
        raise InputError(f"{name} must be from 0 to 2^{bits} - 1")
    return operator.index(value)


def _choose(name: str, value: object, choices: Mapping[object, Choice]) -> Choice:
    if value not in choices:
        named = " or ".join(repr(choice) for choice in choices if choice is not None)
        raise InputError(f"{name} cannot be {value!r}; choose {named}")
    return choices[value]


def element_form(value: object) -> _core.Elements:
    forms = _core.Elements
    return _choose("elements", value, {None: forms.automatic, "polynomial": forms.polynomial, "packed": forms.packed})


def _first_row(value: object) -> _core.FirstRow:
    kinds = _core.FirstRow
    return _choose("first_row", value, {None: kinds.automatic, "point": kinds.point, "header": kinds.header})


def _bytes(size: int | str) -> int:
    if not isinstance(size, str):
        return count("memory", size)
    match = re.fullmatch(r"(\d+\.?\d*) *(?:([KMGT])(?:I?B)?|B?)", size.upper())
    amount = int(float(match[1]) * 1024**" KMGT".index(match[2] or " ")) if match else 0
    if amount == 0:
        raise InputError(f"memory cannot be {size!r}; write a size such as '500M' or '4G'")
    return count("memory", amount)


def _names(variables: str | Sequence[object]) -> tuple[str, ...]:
    if isinstance(variables, str):
        # Commas and spaces divide, except within the brackets of a name such as x[1,2].
        return tuple(re.findall(r"(?:[\[{(][^\]})]*|[^,\s])+", variables))
    if isinstance(variables, (set, frozenset)):
        raise TypeError("vars gives the variables' order, so it cannot be a set")
    return tuple(map(str, variables))


def _computation(options: Options) -> _core.Options:
    given: dict[str, Any] = {name: value for name, value in options.items() if value is not None}
    verify, one_off = _core.Verify, _core.OneOff
    result = _core.Options()
    result.algorithm = str(given.get("algorithm", "auto"))
    result.isa = str(given.get("isa", ""))
    result.product = _choose("product", given.get("product"), {None: "", "eigen": "eigen", "integer": "integer"})
    result.threads = count("threads", given.get("threads", 0), 32)
    result.memory = _bytes(given.get("memory", 0))
    result.block_size = count("block_size", given.get("block_size", 0))
    result.depth = count("depth", given["depth"]) if "depth" in given else None
    result.verify = _choose("verify", given.get("verify", False),
                            {False: verify.none, True: verify.sample, "sample": verify.sample, "all": verify.all})
    result.one_off = _choose("one_off", given.get("one_off"),
                             {None: one_off.none, "chunks": one_off.chunks, "slices": one_off.slices})
    if not given.get("quiet"):
        result.send_notes_to(_errors.warn)
    return result


@dataclasses.dataclass(frozen=True)
class Call:
    """The ring and the checked options of one call."""

    ring: Ring
    names: tuple[str, ...]
    elements: _core.Elements
    first_row: _core.FirstRow
    note: Callable[[str], None]
    computation: _core.Options
    stats: dict[str, Any] | None
    # The names of the points' columns, against which a text is read if nothing declares its variables.
    columns: tuple[str, ...] = ()
    # What gave `names`, for messages.
    origin: str = "vars="
    # Whether an argument brought the ring, so that the caller may not know its generator's name.
    is_ring_implied: bool = False

    @staticmethod
    def of(ring: RingLike | None, options: Options) -> Call:
        for name in options.keys() - Options.__annotations__.keys():
            similar = "".join(f"; did you mean {guess}?"
                              for guess in difflib.get_close_matches(name, Options.__annotations__, 1, 0.5))
            raise TypeError(f"unexpected keyword argument '{name}'{similar}")
        if ring is None:
            raise TypeError("the ring is missing; pass ring='GF(65537)', for example")
        quiet, variables = bool(options.get("quiet")), options.get("vars")
        return Call(Ring(ring, quiet=quiet), () if variables is None else _names(variables),
                    element_form(options.get("elements")), _first_row(options.get("first_row")),
                    _errors.ignore if quiet else _errors.warn, _computation(options), options.get("stats"))

    @property
    def codec(self) -> Codec:
        return self.ring._codec

    def declaring(self, names: Sequence[str], origin: str) -> Call:
        """Names that the call has already keep their origin."""
        return self if tuple(names) == self.names else dataclasses.replace(self, names=tuple(names), origin=origin)

    def undeclared(self) -> Call:
        return dataclasses.replace(self, names=())

    def matching(self, columns: Sequence[str]) -> Call:
        return dataclasses.replace(self, columns=tuple(columns))

    def noting(self, note: Callable[[str], None]) -> Call:
        return dataclasses.replace(self, note=note)

    def array(self, data: Any) -> Array:
        return as_array(data, self.codec.admit)

    def encode(self, data: Any) -> Words:
        return self.codec.encode(data, self.elements, self.note)

    def read(self, kind: type[Input], source: str | os.PathLike[Any]) -> Input:
        """A string is the text itself, and a path names a file."""
        options = _core.ReadOptions(self.names, self.elements, self.note)
        options.first_row, options.threads, options.columns = self.first_row, self.computation.threads, self.columns
        try:
            if isinstance(source, str):
                return kind.parse(self.codec.ring, source, options)
            return kind.read(self.codec.ring, os.fsencode(source), options)
        except InputError as error:
            if self.names and self.origin != "vars=":
                # The library takes all declared names for the user's.
                message = str(error).replace("vars= names", f"{self.origin} names")
                error.args = (message.replace("does not fit vars=", "does not fit the variables"),)
            raise

    def report(self, statistics: _core.Statistics) -> None:
        if self.stats is not None:
            self.stats.update(algorithm=statistics.algorithm, isa=statistics.isa, threads=statistics.threads,
                              seconds={"prepare": statistics.prepare_seconds, "evaluate": statistics.evaluate_seconds},
                              operations=statistics.operations, phases=statistics.phases, details=statistics.details)

    def result(self, values: _core.Values, several: bool) -> Array:
        self.report(values.statistics())
        array = self.codec.decode(values.words())
        return array.reshape(values.rows(), values.columns()) if several else array
