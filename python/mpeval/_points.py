"""Points, from each form in which Python holds them, and matched with a polynomial's variables."""
from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from . import _core, _errors
from ._elements import Words, as_array
from ._errors import InputError
from ._options import Call
from ._polynomial import Polynomial, convert, is_array


def encode_lists(call: Call, lists: Iterable[Any], what: str) -> list[Words]:
    """Each list by itself, since NumPy would join int64 and uint64 as floats. All get the same number of words."""
    encoded = [call.encode(elements) for elements in lists]
    if not encoded or any(words.ndim != 2 for words in encoded):
        raise InputError(f"there must be a flat list of {what} for each variable")
    width = max(words.shape[1] for words in encoded)
    return [np.pad(words, ((0, 0), (0, width - words.shape[1]))) if words.shape[1] < width else words
            for words in encoded]


def _columns(points: Any) -> dict[str, Any] | None:
    """The columns by name, if the points are a dict, a list of dicts, a structured array or a data frame."""
    if isinstance(points, (list, tuple)) and points and isinstance(points[0], Mapping):
        if any(not isinstance(point, Mapping) or point.keys() != points[0].keys() for point in points):
            raise InputError("the points do not all have the same keys")
        return {str(key): [point[key] for point in points] for key in points[0]}
    if isinstance(points, np.ndarray):
        return {name: points[name] for name in points.dtype.names} if points.dtype.names else None
    if isinstance(points, Mapping) or hasattr(points, "columns"):
        keys = list(getattr(points, "columns", points))
        if len(set(map(str, keys))) != len(keys):
            raise InputError("two columns of the points have the same name")
        return {str(key): points[key] for key in keys}
    return None


class PointsArgument:
    """Points whose meaning may yet depend on the polynomial: which columns count, and what a flat list is."""

    def __init__(self, call: Call, points: Any) -> None:
        self._call = call
        if isinstance(points, Iterator):
            points = list(points)
        self._columns = _columns(points)
        is_read = isinstance(points, (str, os.PathLike))
        self._source = points if is_read or self._columns is not None else as_array(points)
        # A data frame without a header numbers its columns.
        self._header = [] if all(name.isdigit() for name in self._columns or ()) else list(self._columns or ())

    def read_polynomial(self, source: object) -> Polynomial:
        """Named columns declare the variables, and the number of columns tells what an array's first axis is."""
        call = self._call
        if self._header and not call.names and not is_array(source):
            try:
                polynomial = convert(call.noting(_errors.ignore), source, len(self._header))
                if set(polynomial.vars) <= set(self._header):
                    return polynomial
            except InputError:
                pass  # Declared names may settle it, as for "xy + x". If not, it is raised again.
            call = call.declaring(self._header)
        return convert(call, source, self._count(source))

    def _count(self, polynomial: object) -> int | None:
        if self._columns is not None:
            return len(self._columns)
        if isinstance(self._source, np.ndarray):
            if self._source.ndim == 2:
                return self._source.shape[1]
            # A flat list is one point if the coefficients have an axis for each of its entries.
            axes = np.asarray(polynomial, dtype=object).ndim if isinstance(polynomial, (list, tuple)) else None
            return None if self._source.size in (0, getattr(polynomial, "ndim", axes)) else 1
        if not is_array(polynomial):
            return None
        return self._call.noting(_errors.ignore).read(_core.Points, self._source).variables() or None

    def for_polynomial(self, polynomial: Polynomial) -> _core.Points:
        if self._columns is not None:
            return self._from_columns(self._columns, polynomial.vars)
        if not isinstance(self._source, np.ndarray):
            return self._call.declaring(polynomial.vars).read(_core.Points, self._source)
        array, variables = self._source, polynomial._own.variables()
        words = self._call.encode(array)
        if array.ndim not in (1, 2):
            raise InputError(f"the points have the shape {array.shape}; they need a row each, and a column per "
                             "variable")
        columns = array.shape[1] if array.ndim == 2 else variables if array.size in (0, variables) else 1
        return _core.Points.from_array(self._call.codec.ring, columns, words.ravel(), words.shape[-1])

    def _from_columns(self, columns: dict[str, Any], names: tuple[str, ...]) -> _core.Points:
        # Columns that the polynomial does not name may hold anything.
        chosen = list(names) if names and set(names) <= set(self._header) else list(columns)
        lists = encode_lists(self._call, (columns[name] for name in chosen), "coordinates")
        if len({len(words) for words in lists}) > 1:
            raise InputError("the columns of the points are not all of one length")
        words = np.stack(lists, axis=1)
        points = _core.Points.from_array(self._call.codec.ring, len(chosen), words.ravel(), words.shape[-1])
        return points.with_names(chosen) if names and self._header else points
