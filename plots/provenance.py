"""Reads the record of where each sweep came from."""
import json
from pathlib import Path

from plots.rows import InputError

FIELDS = ("processor", "isa", "system", "compiler", "build_type", "libraries", "commit", "seed", "budget", "clock")


def read_record(path: Path) -> dict[str, str]:
    try:
        record = json.loads(path.read_text(encoding="utf-8-sig"))
    except ValueError as error:
        raise InputError(f"{path}: {error}") from error
    if not isinstance(record, dict) or not isinstance(record.get("libraries", {}), dict):
        raise InputError(f"{path}: this is not the record of a sweep")
    record["libraries"] = ", ".join(f"{name} {version}" for name, version in record.get("libraries", {}).items())
    # The first release had only the wall clock, and did not name it.
    record.setdefault("clock", "wall")
    return {field: str(record[field]) for field in FIELDS if record.get(field, "") != ""}


def read_provenance(folder: Path) -> dict[str, list[str]]:
    """For each field, the different values that the folder's sweeps have."""
    paths = (path.with_suffix(".json") for path in sorted(folder.glob("*.csv")))
    records = [read_record(path) if path.exists() else {} for path in paths]
    return {field: sorted({record.get(field, "not recorded") for record in records}) for field in FIELDS}
