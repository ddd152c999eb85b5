"""Arrays of a ring's elements, to and from the library's arrays of 64-bit words."""
from __future__ import annotations

import numbers
import operator
from collections.abc import Iterator
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from . import _core, _errors, _text
from ._errors import InputError

Array = NDArray[Any]
# Has one axis more than the elements that it holds: the words of each, least significant first.
Words = NDArray[np.uint64]


class RaggedError(InputError):
    """Nested lists that are no array."""


def as_array(data: Any) -> Array:
    """Loses no digit, where np.asarray([2**63, -1]) would make floats."""
    if isinstance(data, np.ma.MaskedArray) and np.any(data.mask):
        raise InputError("the array has masked entries")
    if isinstance(data, np.ndarray):
        return np.asarray(data)
    if isinstance(data, Iterator):
        data = list(data)
    try:
        array = np.asarray(data)
    except ValueError:
        raise RaggedError("the rows are not all of one length") from None
    return array if array.dtype.kind in "iub" else np.array(data, dtype=object)


def _whole(floats: Array) -> Array:
    precision = min(np.finfo(floats.dtype).nmant + 1, 53)
    fractional = ~np.isfinite(floats) | (np.floor(floats) != floats)
    if fractional.any():
        raise InputError(f"the float {floats[fractional].flat[0]} is not an integer")
    if (np.abs(floats) > 2.0**precision).any():
        raise InputError(f"the float {floats.flat[np.abs(floats).argmax()]} is above 2^{precision}, so it may have "
                         "been rounded; pass integers")
    return floats.astype(np.int64)


class Codec:
    """Converts the elements of one ring, by the rules for .npy files."""

    def __init__(self, ring: _core.Ring) -> None:
        self.ring = ring
        self.characteristic = self._parse(["-1"], _core.Elements.polynomial)[0] + 1
        self.generator = self.text(self.characteristic) if ring.degree() > 1 else None

    def encode(self, data: Any, elements: _core.Elements = _core.Elements.automatic) -> Words:
        """Shares the memory of a contiguous array of 64-bit integers, none of them negative."""
        array = as_array(data)
        if array.dtype.kind == "f":
            array = _whole(array)
        if array.dtype.kind == "i":
            array = array.astype(np.int64, copy=False)
            if array.min(initial=0) >= 0:
                array = array.view(np.uint64)
            elif self.generator is None and self.characteristic < 2**63:
                array = np.asarray(array % np.int64(self.characteristic)).view(np.uint64)
        if array.dtype.kind in "ub":
            return np.require(array, np.uint64, ["C", "A"])[..., np.newaxis]
        if array.dtype.kind not in "iOU":
            raise TypeError(f"an array of {array.dtype} holds no elements of a ring")
        integers = self._packed(array.ravel().tolist(), elements)
        # The library names an entry that is too large, so that must get through.
        words = max(self.ring.words(), (max(integers, default=0).bit_length() + 63) // 64)
        joined = b"".join(integer.to_bytes(8 * words, "little") for integer in integers)
        return np.frombuffer(joined, "<u8").astype(np.uint64, copy=False).reshape(*array.shape, words)

    def decode(self, words: _core.Words) -> Array:
        """A flat array: of uint64 in the library's own memory, or of Python integers past 2^64 elements."""
        array = np.frombuffer(cast(bytes, words), np.uint64)
        if self.ring.words() == 1:
            return array
        data, size = array.astype("<u8", copy=False).tobytes(), 8 * self.ring.words()
        return np.array([int.from_bytes(data[i:i + size], "little") for i in range(0, len(data), size)], dtype=object)

    def text(self, packed: int) -> str:
        words = self.encode([packed]).ravel()
        return _core.Values.from_array(self.ring, 1, words, words.size).text(0, 0, _core.Elements.polynomial)

    def _packed(self, items: list[Any], elements: _core.Elements) -> list[int]:
        texts = {}
        for i, item in enumerate(items):
            if hasattr(item, "__index__"):
                items[i] = self._reduced(operator.index(item))
            elif isinstance(item, (float, np.floating)):
                items[i] = self._reduced(int(_whole(np.array([item]))[0]))
            elif isinstance(item, str):
                texts[i] = item
            elif isinstance(item, numbers.Rational) or _text.is_symbolic(item):
                texts[i] = _text.text_of(item)
            else:
                raise TypeError(f"an element is an integer, a fraction or text, and not {type(item).__name__}")
        for i, value in zip(texts, self._parse(list(texts.values()), elements) if texts else []):
            items[i] = value
        return items

    def _reduced(self, integer: int) -> int:
        r = self.characteristic
        # In characteristic 2, a negative integer may also be the bits of a packed one that overflowed its type.
        if self.generator is None or (r != 2 and -r < integer < 0):
            return integer % r
        if integer < 0:
            raise InputError(f"{_text.decimal(integer)} is not a packed element of {self.ring.name()}")
        return integer

    def _parse(self, texts: list[str], elements: _core.Elements) -> list[int]:
        rows = ",\n".join(f"[({text})]" if " " in text.strip() else f"[{text}]" for text in texts)
        points = _core.Points.parse(self.ring, f"[{rows}]", _core.ReadOptions([], elements, _errors.ignore))
        if (points.size(), points.variables()) != (len(texts), 1):
            raise InputError("each string in an array must hold one element")
        return cast("list[int]", self.decode(points.words()).tolist())
