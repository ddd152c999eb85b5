"""Values, against Python's own arithmetic, from each form of input."""
import itertools
import random
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest

import mpeval

F = "3*x^2*y + y + 5"
POINTS = [[1, 2], [3, 4]]
AES = "GF(2)[a]/(a^8+a^4+a^3+a+1)"


def values(*arguments, ring=65537, **options):
    return mpeval.evaluate(*arguments, ring=ring, **options).tolist()


def test_first_example():
    result = mpeval.evaluate(F, POINTS, ring="GF(65537)")
    assert result.dtype == np.uint64 and result.tolist() == [13, 117] and result.flags.writeable


@pytest.mark.parametrize("r", [2, 1000, 2**61 - 1, 2**63, 2**64 - 59, 2**64, 2**64 + 1, 2**255 - 19, 10**4400],
                         ids=lambda r: f"{r.bit_length()}-bits")
def test_integers_of_any_size_and_sign(r):
    rng = random.Random(1)
    numbers = [0, -1, 2**63, -2**63, 2**64, r, r - 1, *(rng.randrange(-r * r, r * r) for _ in range(5))]
    c = [rng.choices(numbers, k=3) for _ in range(2)]
    for points in [list(zip(numbers, reversed(numbers))), [(2**63, -1)], [(-2**63, 5)], [(2**64 - 1, 1)]]:
        expected = [sum(c[i][j] * x**i * y**j for i in range(2) for j in range(3)) % r for x, y in points]
        result = mpeval.evaluate(c, points, ring=r)
        assert result.dtype == (np.uint64 if r <= 2**64 else object)
        assert result.tolist() == expected
        assert values({(i, j): c[i][j] for i in range(2) for j in range(3)}, points, ring=r) == expected


@pytest.mark.parametrize("dtype", ["i1", "u1", ">i2", "u4", "i8", ">i8", "u8", ">u8", "f2", "f4", "f8", "O", "U3"])
def test_every_dtype_and_layout(dtype):
    points = np.array(POINTS).astype(dtype)
    for array in [points, np.asfortranarray(points), np.repeat(points, 2, axis=1)[:, ::2], points[::-1].copy()[::-1]]:
        array.flags.writeable = False
        assert values(F, array) == [13, 117]


def test_negative_entries_are_reduced_in_a_copy():
    points = np.array([[-1, 2]])
    assert values("x + y", points, ring=7) == values("x + y", points.astype("i1"), ring=7) == [1]
    assert points.tolist() == [[-1, 2]]


@pytest.mark.parametrize("dtype", [np.uint64, np.int64])
def test_numpy_allocates_nothing_for_points_or_values(dtype):
    points = np.ones((200_000, 2), dtype)
    tracemalloc.start()
    result = mpeval.evaluate(F, points, ring=65537)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < result.nbytes / 10 and (result == 9).all()


def test_forms_of_points(tmp_path):
    (tmp_path / "p.csv").write_text("label,y,x\nfirst,2,1\nsecond,4,3\n")
    np.save(tmp_path / "p.npy", POINTS)
    for points in [{"y": [2, 4], "label": [None, None], "x": np.array([1, 3], np.uint64)}, zip([1, 3], [2, 4]),
                   [{"y": 2, "x": 1}, {"x": 3, "y": 4}], np.array([(2, 1), (4, 3)], [("y", "i4"), ("x", "u8")]),
                   "1,2\n3,4", tmp_path / "p.csv", tmp_path / "p.npy", [[1.0, "2"], [Fraction(6, 2), 4]]]:
        assert values(F, points) == [13, 117]
    assert values("xy + x", {"x": [2], "y": [3]}) == [8]
    assert values("x_1 - x_2", {"x2": [2], "x1": [3]}) == [1]


def test_a_first_row_of_column_numbers():
    assert values(F, "0,1\n1,2\n3,4", first_row="header") == [13, 117]
    assert values(F, "0,1\n1,2\n3,4", first_row="point") == [6, 13, 117]


def test_flat_and_empty_lists():
    assert values(F, [1, 2]) == values([[5, 1], [0, 0], [0, 3]], [1, 2]) == [13]
    assert values("x^2", range(3)) == values([0, 0, 1], [0, 1, 2]) == [0, 1, 4]
    assert values([[0, 1], [1, 1]], [4, 5, 6]) == [[4, 5], [5, 6], [6, 7]]
    assert values(F, []) == values(F, np.zeros((0, 2), int)) == values(F, [], ring=2**100) == []
    assert mpeval.evaluate([F, F], [], ring=7).shape == (0, 2)
    assert values("5", POINTS) == values(5, POINTS) == [5, 5]


def test_several_polynomials():
    assert values("x + y, x*y", POINTS) == values(["y + x", "x*y"], POINTS) == [[3, 2], [7, 12]]
    assert values([F], POINTS) == [[13], [117]]
    assert values(["x_10", "x_2", 5, {(1, 1): 1}, mpeval.Polynomial("x_10", 65537)], POINTS) == [
        [2, 1, 5, 2, 2], [4, 3, 5, 12, 4]]
    assert values(["x1 + x2", "x3", "x2"], [[1, 2, 3]]) == [[3, 3, 2]]
    assert values(np.arange(8).reshape(2, 2, 2), POINTS) == [[10, 34], [46, 126]]
    assert values([[[1, 1]], [[0], [1]]], POINTS) == [[3, 1], [5, 3]]


def test_declared_variables():
    assert values(F, POINTS, vars="y, x") == values(F, POINTS, vars=["y", "x"]) == [18, 152]
    assert values("x[1,2]", POINTS, vars="x[1,1],x[1,2]") == [2, 4]
    assert values([[0, 1]], {"u": [1], "v": [2]}, vars="v u") == [1]
    assert values(mpeval.Polynomial("y", 65537), POINTS, vars="x,y") == [2, 4]


def test_extensions():
    assert values("x*y", [[0x57, 0x83], ["a + 1", "a"]], ring=AES) == [0xC1, 6]
    assert values("3*x", [2], ring=AES, elements="packed") == [6]
    assert values("3*x", [2], ring=AES, elements="polynomial") == [2]
    assert values("x", [-1], ring="GF(9)") == [2]
    assert values("x^2", [2**64], ring="GF(2)[a]/(a^128+a^7+a^2+a+1)") == [0x87]
    ring = mpeval.Ring("Z/4[t]/(t^2+t+1)")
    assert (ring.characteristic, ring.degree, ring.order, ring.is_field, ring.text(9)) == (4, 2, 16, False, "2*t+1")


def test_each_algorithm_runs_or_says_why():
    points = list(itertools.product(range(4), repeat=2))
    ran = set()
    for algorithm in mpeval.algorithms():
        stats = {}
        try:
            result = values(F, points, ring=7, algorithm=algorithm.name, verify="all", threads=1, stats=stats)
        except mpeval.LimitError as error:
            assert algorithm.name in str(error)
            continue
        assert result == [(3 * x * x * y + y + 5) % 7 for x, y in points]
        assert stats["threads"] == 1 and stats["seconds"]["evaluate"] > 0
        assert sum(stats["phases"].values()) == stats["operations"] > 0
        ran.add(stats["algorithm"])
    assert {"reference", "horner", "direct", "yates", "nusken-ziegler", "amortized"} <= ran


def test_options_reach_the_library():
    stats = {}
    values(F, POINTS, algorithm="nusken-ziegler", block_size=64, isa="baseline", memory="1.5 GiB", stats=stats)
    assert stats["isa"] == "baseline" and stats["details"]["block_size"] == 64
    values(F, POINTS, ring=7, algorithm="kedlaya-umans", depth=0, stats=stats)
    assert stats["details"]["primes"] == 0 and stats["details"]["skipped"] == "primes"
    values(F, POINTS, ring=2, algorithm="direct", product="eigen", stats=stats)
    assert stats["details"]["product"] == "eigen"
    with pytest.raises(ValueError, match="product cannot be 'blas'"):
        values(F, POINTS, product="blas")


def test_evaluators():
    evaluator = mpeval.Evaluator(F, ring=65537, expected_points=2)
    assert evaluator(POINTS).tolist() == evaluator({"y": [2, 4], "x": [1, 3]}).tolist() == [13, 117]
    stats = {}
    at_points = mpeval.Evaluator.for_points(POINTS, like=F, ring=65537, algorithm="nusken-ziegler", stats=stats)
    assert at_points(F).tolist() == [13, 117] and stats["details"]["kept_blocks"] > 0
    assert at_points(["y", "x^5"]).tolist() == [[2, 1], [4, 243]]
    assert at_points([[0, 1]]).tolist() == [2, 4]
    with pytest.raises(ValueError, match="z"):
        at_points("z")
