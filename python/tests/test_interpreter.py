"""The lock, Ctrl-C, docstrings and types."""
import doctest
import importlib
import importlib.resources
import pkgutil
import re
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import mpeval

R = 2**61 - 1


def random(*shape):
    return np.random.default_rng(1).integers(R, size=shape)


def test_threads_share_an_evaluator():
    f, points = random(30, 30), random(8, 500, 2)
    evaluator = mpeval.Evaluator(f, R)
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(evaluator, points))
    assert np.concatenate(results).tolist() == mpeval.evaluate(f, points.reshape(-1, 2), R).tolist()


INTERRUPTED = """
import os, signal, threading, time, numpy as np, mpeval
R = 2**61 - 1
f, points = np.arange(10**6).reshape(1000, 1000), np.arange(4 * 10**6).reshape(-1, 2)

def press_ctrl_c(start):
    while time.process_time() < start + 0.3:
        time.sleep(0.01)
    os.kill(os.getpid(), signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Thread(target=press_ctrl_c, args=[time.process_time()]).start()
try:
    mpeval.evaluate(f, points, R, algorithm="{algorithm}")
except KeyboardInterrupt:
    print(mpeval.evaluate("x + 1", [1], 7))
    {then}
"""


@pytest.mark.parametrize("algorithm, then, code", [("horner", "pass", 0), ("reference", "raise", -signal.SIGINT)])
def test_ctrl_c(algorithm, then, code):
    """Either job would take hours, and the signal comes from a Python thread, which needs the interpreter's lock.

    Horner's job must really stop, since the process waits for it at exit.
    """
    done = subprocess.run([sys.executable, "-c", INTERRUPTED.format(algorithm=algorithm, then=then)], text=True,
                          capture_output=True, timeout=120)
    assert (done.stdout, done.returncode) == ("[2]\n", code), done.stderr


def test_docstring_examples():
    modules = [mpeval, *(importlib.import_module(f"mpeval.{m.name}") for m in pkgutil.iter_modules(mpeval.__path__))]
    results = [doctest.testmod(module) for module in modules]
    assert sum(result.attempted for result in results) > 5 and not any(result.failed for result in results)
    assert all(getattr(mpeval, name).__doc__ for name in mpeval.__all__)
    assert all(f"\n    {name} " in mpeval.Options.__doc__ for name in mpeval.Options.__annotations__)


def test_the_stub_names_what_the_extension_has():
    stub = importlib.resources.files("mpeval").joinpath("_core.pyi").read_text()
    kinds = [mpeval._core, *(kind for kind in vars(mpeval._core).values() if isinstance(kind, type))]
    bound = {name for kind in kinds for name in vars(kind) if not name.startswith("_")}
    declared = set(re.findall(r"^ *(?:class |def )?([A-Za-z]\w*)[:(]", stub, re.MULTILINE))
    # pybind11 gives each enumeration a name and a value.
    assert declared | {"name", "value"} == bound


def test_a_type_checker_sees_the_package(tmp_path):
    pytest.importorskip("mypy")
    (tmp_path / "use.py").write_text('import mpeval\nsize: int = mpeval.evaluate("x", [1], ring=7, threads=1).size\n'
                                     'text: str = mpeval.compose("x", "t", "t^2", ring=7)\n')
    report = subprocess.run([sys.executable, "-m", "mypy", "--strict", "use.py"], cwd=tmp_path, text=True,
                            capture_output=True).stdout
    assert re.findall(r"use.py:(\d+): error", report) == ["3"], report
