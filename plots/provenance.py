"""Reads the record of where a sweep came from."""
import json
from pathlib import Path

from plots.rows import InputError

FIELDS = ("processor", "isa", "system", "compiler", "build_type", "libraries", "commit", "seed", "budget", "clock")

Record = dict[str, str]


def read_record(path: Path) -> Record:
    """Empty if there is none."""
    if not path.exists():
        return {}
    try:
        record = json.loads(path.read_text(encoding="utf-8-sig"))
    except ValueError as error:
        raise InputError(f"{path}: {error}") from error
    if (not isinstance(record, dict) or not isinstance(record.get("libraries", {}), dict)
            or type(record.get("format", 1)) is not int):
        raise InputError(f"{path}: this is not the record of a sweep")
    record["libraries"] = ", ".join(f"{name} {version}" for name, version in record.get("libraries", {}).items())
    # The first release had only the wall clock, and did not name it.
    record.setdefault("clock", "wall")
    return {field: str(record[field]) for field in (*FIELDS, "format", "limit_seconds")
            if record.get(field, "") != ""}


def values_of(field: str, records: list[Record]) -> str:
    return "; ".join(sorted({record.get(field, "not recorded") for record in records}))
