"""Wrong input, and notes."""
import warnings

import numpy as np
import pytest

import mpeval

GOOD = {"polynomial": "x + y", "points": [[1, 2]], "ring": 7}


@pytest.mark.parametrize("change, message", [
    ({"ring": "GF(6)"}, "Z/6"),
    ({"ring": 1}, "at least 2"),
    ({"polynomial": "x +\n* y )"}, "<text>:2:"),
    ({"polynomial": "x/7 + y"}, "unit|inverse"),
    ({"polynomial": []}, "no coefficient"),
    ({"polynomial": [1, 2]}, "an axis for each of 2"),
    ({"polynomial": {(1, -1): 1}}, "exponent"),
    ({"polynomial": {(1, 1): 1, (1,): 1}}, "as many exponents"),
    ({"polynomial": mpeval.Polynomial("x", 5)}, "is over"),
    ({"points": [[1, 2, 3]]}, "2 variables.*3 columns"),
    ({"points": [[1, 2], [3]]}, "one length"),
    ({"points": {"x": [1], "y": [1, 2]}}, "one length"),
    ({"points": {"x": [1], "z": [1]}}, "'y'"),
    ({"points": [{"x": 1, "y": 2}, {"x": 1}]}, "same keys"),
    ({"points": [[[1, 2]]]}, "shape"),
    ({"points": [[1.5, 2]]}, "1.5 is not an integer"),
    ({"points": np.array([[np.nan, 2]])}, "nan is not an integer"),
    ({"points": [[1e17, 2]]}, "rounded"),
    ({"points": np.array([[2**25, 2]], np.float32)}, "above 2\\^24"),
    ({"points": np.ma.array([[1, 2]], mask=[[0, 1]])}, "masked"),
    ({"points": [["1,2", 2]]}, "one element"),
    ({"points": [["1 2", 2]]}, "."),
    ({"points": [["", 2]]}, "."),
    ({"points": [[4, 0]], "ring": "GF(4)"}, "packed"),
    ({"points": [[2**64, 0]], "ring": "GF(4)"}, "packed"),
    ({"points": [[-1, 0]], "ring": "GF(4)"}, "packed"),
    ({"algorithm": "fastest"}, "unknown algorithm"),
    ({"threads": -1}, "threads"),
    ({"memory": "4X"}, "500M"),
    ({"memory": 1}, "memory"),
    ({"verify": "some"}, "'all'"),
    ({"elements": "bits"}, "'packed'"),
])
def test_value_errors(change, message):
    with pytest.raises(ValueError, match=message) as raised:
        mpeval.evaluate(**GOOD | change)
    assert isinstance(raised.value, mpeval.LimitError if change == {"memory": 1} else mpeval.InputError)


@pytest.mark.parametrize("change, message", [
    ({"ring": None}, "ring is missing"),
    ({"ring": 7.0}, "float"),
    ({"thread": 1}, "did you mean threads"),
    ({"threads": "2"}, "integer"),
    ({"vars": {"x", "y"}}, "order"),
    ({"polynomial": lambda x, y: x}, "function"),
    ({"points": None}, "NoneType"),
    ({"points": np.array([[1j, 2]])}, "complex"),
])
def test_type_errors(change, message):
    with pytest.raises(TypeError, match=message):
        mpeval.evaluate(**GOOD | change)


def test_files(tmp_path):
    with pytest.raises(ValueError, match="cannot open"):
        mpeval.Polynomial(tmp_path / "none\udcff.txt", 7)
    with pytest.raises(OSError, match="cannot write"):
        mpeval.Polynomial("x", 7).save("/dev/full")


def test_an_ignored_option_gets_a_note():
    job = dict(polynomial="x", points=[1], ring=7, algorithm="horner", depth=2)
    with pytest.warns(mpeval.Note, match="horner does not use depth=, so"):
        mpeval.evaluate(**job)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        mpeval.evaluate(**job, quiet=True)
        with pytest.raises(mpeval.Note):
            mpeval.evaluate(**job)


def test_notes_are_warnings_at_the_caller():
    for _ in range(2):
        with pytest.warns(mpeval.Note) as notes:
            mpeval.evaluate("x + y", [[1, 2]], ring="GF(4)")
        assert "Conway" in str(notes[0].message) and "x, y" in str(notes[1].message)
        assert [note.filename for note in notes] == [__file__] * 2
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        mpeval.evaluate("x + y", [[1, 2]], ring="GF(4)", quiet=True)
        mpeval.evaluate("x + y", [[1, 2]], ring=7, vars="x,y")
        mpeval.evaluate("x + y", {"x": [1], "y": [2]}, ring=7)
        with pytest.raises(mpeval.Note):
            mpeval.evaluate(**GOOD)
