"""Fitting the planner to this machine."""
from __future__ import annotations

import os
import pathlib
from typing import Any

from . import _core
from ._errors import InputError


def tune(output: str | os.PathLike[Any] | None = None) -> pathlib.Path:
    """Measures this machine for a few seconds, writes the costs of its kernels to a file, and returns the file's path.

    The default is the file that later processes load: the one that MPEVAL_TUNING names, or else mpeval/costs.txt in
    $XDG_CONFIG_HOME or ~/.config. The costs guide the choice of an algorithm, and never change a result.
    """
    name = b"" if output is None else os.fsencode(output)
    if output is not None and (not name or b"\0" in name):
        raise InputError(f"output cannot be {output!r}; name a file")
    return pathlib.Path(os.fsdecode(_core.tune(name)))
