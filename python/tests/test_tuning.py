"""mpeval.tune(), and what a later process makes of its file."""
import os
import subprocess
import sys

import pytest

import mpeval

EVALUATE_THRICE = """
import warnings
import mpeval
with warnings.catch_warnings(record=True) as notes:
    warnings.simplefilter("always")
    for quiet in (True, False, False):
        assert mpeval.evaluate("x^2 + 1", [3], ring=7, vars="x", quiet=quiet).tolist() == [3]
for note in notes:
    print(note.category.__name__, note.message)
"""


def notes_with(file):
    run = subprocess.run([sys.executable, "-B", "-c", EVALUATE_THRICE], env={**os.environ, "MPEVAL_TUNING": str(file)},
                         capture_output=True, text=True, check=True)
    return run.stdout.splitlines()


def test_a_measured_file_loads_in_silence_and_a_damaged_one_is_one_note(tmp_path):
    file = tmp_path / "costs.txt"
    assert mpeval.tune(file) == file
    assert notes_with(file) == []
    file.write_text(file.read_text().replace("baseline.call ", "baseline.call -"))
    [note] = notes_with(file)
    assert note.startswith(f"Note {file}:") and "baseline.call is '-" in note


@pytest.mark.parametrize("output", ["", "a\0b", "missing/costs.txt", "."])
def test_a_file_that_cannot_be_written_is_refused(output):
    with pytest.raises(mpeval.InputError):
        mpeval.tune(output)
