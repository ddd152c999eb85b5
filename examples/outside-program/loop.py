#!/usr/bin/env python3
"""Horner's rule at all the points at once, modulo a number below 2^32: loop.py MODULUS POLYNOMIAL POINTS VALUES."""
import sys

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.uint64]


def horner(coefficients: Array, columns: Array, modulus: np.uint64) -> Array:
    """The coefficients have an axis for each of the columns of coordinates."""
    values = np.zeros(columns.shape[1], np.uint64)
    for part in coefficients[::-1]:
        inner = horner(part, columns[1:], modulus) if len(columns) > 1 else part
        values = (values * columns[0] + inner) % modulus
    return values


def main(modulus: str, polynomial: str, points: str, values: str) -> int:
    coefficients, columns = np.load(polynomial), np.load(points).T.copy()
    if int(modulus) >= 2**32 or coefficients.ndim != len(columns):
        print("it takes one polynomial, modulo a number below 2^32")
        return 3
    np.save(values, horner(coefficients, columns, np.uint64(modulus)))
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
