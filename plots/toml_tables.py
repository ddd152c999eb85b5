"""Reads TOML so that each mistake gets its line."""
import math
import re
import sys
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional, Union

from plots.rows import InputError

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

Keys = tuple[Union[str, int], ...]


def holds(value: Any, keys: Keys) -> bool:
    try:
        for key in keys:
            value = value[key]
    except LookupError:
        return False
    return True


def line_of(text: str, keys: Keys) -> int:
    """tomllib keeps no positions. A value starts after the longest start of the text that parses without it."""
    lines, without = text.split("\n"), 0
    for length in range(1, len(lines) + 1):
        try:
            if holds(tomllib.loads("\n".join([*lines[:length], ""])), keys):
                break
            without = length
        except tomllib.TOMLDecodeError:
            continue
    return without + 1


@dataclass(frozen=True, eq=False)
class TomlTable:
    path: Path
    source: str
    keys: Keys
    values: dict[str, Any]

    def mistake(self, key: str, cause: str) -> InputError:
        keys = (*self.keys, key) if key in self.values else self.keys
        return InputError(f"{self.path}:{line_of(self.source, keys)}: {cause}")

    def allow(self, known: Collection[str]) -> None:
        for key in self.values:
            if key not in known:
                raise self.mistake(key, f"there is no key '{key}' here; there are {', '.join(known)}")

    def need(self, *keys: str) -> None:
        for key in keys:
            if key not in self.values:
                raise self.mistake(key, f"this [[{self.keys[0]}]] needs '{key}'")

    def texts(self, key: str, choices: Collection[str] = ()) -> list[str]:
        """A string or a list of them."""
        value = self.values.get(key, [])
        texts = value if isinstance(value, list) else [value]
        for text in texts:
            if not isinstance(text, str):
                raise self.mistake(key, f"'{key}' must be in quotes")
            if choices and text not in choices:
                raise self.mistake(key, f"'{key}' cannot be '{text}'; it may be {', '.join(choices)}")
            if texts.count(text) > 1:
                raise self.mistake(key, f"'{key}' has '{text}' twice")
        return texts

    def text(self, key: str, choices: Collection[str] = ()) -> str:
        if isinstance(self.values.get(key), list):
            raise self.mistake(key, f"'{key}' cannot be a list")
        return " ".join("".join(self.texts(key, choices)).split())

    def text_or_number(self, key: str) -> str:
        return str(self.values[key]) if type(self.values[key]) in (int, float) else self.text(key)

    def number(self, key: str) -> Optional[float]:
        if key not in self.values:
            return None
        value = self.values[key]
        if type(value) not in (int, float) or not -math.inf < value < 1e300:
            raise self.mistake(key, f"'{key}' must be a number")
        return float(value)

    def table(self, key: str) -> "TomlTable":
        value = self.values.get(key, {})
        if not isinstance(value, dict):
            raise self.mistake(key, f"'{key}' must be a table, such as {{ depth = 1 }}")
        return TomlTable(self.path, self.source, (*self.keys, key), value)

    def tables(self, key: str) -> list["TomlTable"]:
        values = self.values.get(key, [])
        if not isinstance(values, list) or not all(isinstance(value, dict) for value in values):
            raise self.mistake(key, f"write [[{key}]], in two pairs of brackets")
        return [TomlTable(self.path, self.source, (*self.keys, key, at), value) for at, value in enumerate(values)]


def read_toml(path: Path) -> TomlTable:
    content = path.read_bytes()
    try:
        source = content.decode("utf-8-sig")
        return TomlTable(path, source, (), tomllib.loads(source))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}:{line}: this is not UTF-8") from error
    except tomllib.TOMLDecodeError as error:
        cause, _, position = str(error).rpartition(" (at ")
        found = re.match(r"line (\d+)", position)
        line = int(found[1]) if found else len(content.splitlines())
        raise InputError(f"{path}:{line}: {cause or error}") from error
