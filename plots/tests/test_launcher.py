"""mpeval-report, as plots/CMakeLists.txt builds and installs it."""
import os
import shutil
import subprocess
import sys

import pytest

from plots.tests.synthetic import ROOT, line, write_sweep

PROJECT = """cmake_minimum_required(VERSION 3.22)
project(launcher NONE)
set(CMAKE_INSTALL_LIBDIR lib)
include(GNUInstallDirs)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(MPEVAL_INSTALL ON)
add_subdirectory(plots)
"""
pytestmark = pytest.mark.skipif(not shutil.which("cmake"), reason="cmake is not installed")


@pytest.fixture(scope="module")
def launcher(tmp_path_factory):
    """A link to an installation that was moved, and whose source is gone."""
    folder = tmp_path_factory.mktemp("launcher")
    source = folder / "source"
    for part in ("plots", "scripts", "bench/sweeps"):
        shutil.copytree(ROOT / part, source / part, ignore=shutil.ignore_patterns("release-*"))
    (source / "CMakeLists.txt").write_text(PROJECT)
    for command in (["cmake", "-B", "build"], ["cmake", "--install", "build", "--prefix", folder / "first"],
                    ["build/bin/mpeval-report", "--help"]):
        subprocess.run(command, cwd=source, check=True, capture_output=True)
    shutil.rmtree(source)
    (folder / "first").rename(folder / "moved here")
    assert not (folder / "moved here" / "share" / "mpeval" / "plots" / "tests").exists()
    (folder / "link").symlink_to("moved here/bin/mpeval-report")
    return folder / "link"


def test_it_finds_its_package_and_the_built_in_sweeps(launcher, tmp_path):
    (tmp_path / "plots.py").write_text("raise SystemExit(9)")
    write_sweep(tmp_path, [line("horner", d, d * d, 1, d**4) for d in (4, 8, 16)])
    run = subprocess.run([launcher, ".", "out"], cwd=tmp_path, env={**os.environ, "PYTHON": sys.executable},
                         capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert "confirmed" in (tmp_path / "out" / "exponents.csv").read_text()


def test_it_says_what_is_missing(launcher, tmp_path):
    for tool in ("bash", "dirname", "readlink"):
        (tmp_path / tool).symlink_to(shutil.which(tool))
    run = subprocess.run([launcher, "a", "b"], env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert run.returncode == 2 and "SciPy and matplotlib" in run.stderr
