"""Runs the examples of a Markdown page in an empty folder, and compares what they print with what the page shows.

The commands and the Python module are those that PATH and PYTHONPATH find. C++ is compiled as
$CXX $CXXFLAGS FILE $LDLIBS. If there is a setup/PAGE.sh, the page's shell reads it first.
"""
import argparse
import doctest
import os
import re
import shlex
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from blocks import Block, PageError, read_blocks
from links import check_links

MARK = "@@ next block"


def run(place: str, command: list[str], folder: Path, seconds: int) -> subprocess.CompletedProcess[str]:
    with subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, encoding="utf-8", start_new_session=True) as process:
        try:
            output = process.communicate(timeout=seconds)[0]
        except (subprocess.TimeoutExpired, KeyboardInterrupt):
            os.killpg(process.pid, signal.SIGKILL)
            raise PageError(f"{place}: not done within {seconds} s; mark a long block as slow") from None
    return subprocess.CompletedProcess(command, process.returncode, output)


def output_of(place: str, command: list[str], folder: Path, seconds: int) -> str:
    done = run(place, command, folder, seconds)
    if done.returncode != 0:
        raise PageError(f"{place}: {shlex.join(command)} failed\n{done.stdout}")
    return done.stdout


def compare(place: str, shown: str, printed: str) -> None:
    if not doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS):
        raise PageError(f"{place}: the page shows\n{shown}\nbut the example printed\n{printed}")


def commands_of(block: Block) -> str:
    """Each command of an sh block must succeed. A console block may show an error."""
    if block.language == "sh":
        return f"set -eo pipefail\n{block.text}set +eo pipefail\n"
    return "".join(re.findall(r"^[$>] (.*\n)", block.text, re.MULTILINE))


def run_shell(page: Path, blocks: list[Block], folder: Path, seconds: int) -> None:
    setup = Path(__file__).resolve().parent / "setup" / f"{page.stem}.sh"
    parts = [f"set -eo pipefail\nsource {shlex.quote(str(setup))}\nset +eo pipefail\n" if setup.exists() else ""]
    parts += map(commands_of, blocks)
    (folder / ".commands.sh").write_text("".join(f"{part}echo '{MARK}'\n" for part in parts), encoding="utf-8")
    outputs = run(str(page), ["bash", ".commands.sh"], folder, seconds).stdout.split(MARK + "\n")
    for block, printed in zip(blocks, outputs[1:-1]):
        if block.language == "console":
            compare(block.place, re.sub(r"^[$>] .*\n", "", block.text, flags=re.MULTILINE), printed)
    if len(outputs) <= len(parts):
        places = [str(setup), *(block.place for block in blocks)]
        raise PageError(f"{places[len(outputs) - 1]}: a command failed\n{outputs[-1]}")


def run_python(page: Path, blocks: list[Block], folder: Path, seconds: int) -> None:
    for block in blocks:
        if not block.text.startswith(">>> "):
            raise PageError(f"{block.place}: a pycon block starts with >>>")
    (folder / ".session.txt").write_text("\n".join(block.text for block in blocks), encoding="utf-8")
    output_of(str(page), [sys.executable, "-B", "-m", "doctest", "-o", "ELLIPSIS", ".session.txt"], folder, seconds)


def programs_of(blocks: list[Block]) -> list[tuple[str, str]]:
    """A block without main() goes at the end of the one before, in a scope of its own so that it may reuse names."""
    groups: list[list[Block]] = []
    for block in blocks:
        if "int main(" in block.text:
            groups.append([])
        if not groups:
            raise PageError(f"{block.place}: this C++ needs a main() before it, or file=NAME")
        groups[-1].append(block)
    return [(first.place, "{\n".join([first.text.removesuffix("}\n"), *(block.text for block in rest)])
             + "}" * (len(rest) + 1)) for first, *rest in groups]


def run_cpp(blocks: list[Block], folder: Path, seconds: int) -> None:
    compiler, flags, libraries = (shlex.split(os.environ.get(name, "")) for name in ("CXX", "CXXFLAGS", "LDLIBS"))
    for place, program in programs_of(blocks):
        (folder / "example.cpp").write_text(program, encoding="utf-8")
        output_of(place, [*(compiler or ["c++"]), *flags, "example.cpp", *libraries, "-o", "example"], folder, seconds)
        shown = " ".join(re.findall(r"// prints (.*)", program))
        compare(place, " ".join(shown.split()), " ".join(output_of(place, ["./example"], folder, seconds).split()))


def run_page(page: Path, folder: Path, slow: bool, without: list[str]) -> int:
    """Returns the number of blocks that ran."""
    seconds = 3600 if slow else 300
    chosen: dict[str, list[Block]] = {"shell": [], "pycon": [], "cpp": [], "text": []}
    for block in read_blocks(page):
        needs_mpi = "mpirun " in block.text or "sbatch " in block.text
        needs_python = "python3 " in block.text or block.language == "pycon"
        if block.file is not None:
            (folder / block.file).parent.mkdir(parents=True, exist_ok=True)
            (folder / block.file).write_text(block.text, encoding="utf-8")
        elif (block.slow and not slow) or (needs_mpi and "mpi" in without) or (needs_python and "python" in without):
            print(f"{block.place}: not run")
            if block.language in ("sh", "console"):
                output_of(block.place, ["bash", "-n", "-c", commands_of(block)], folder, seconds)
        else:
            chosen["shell" if block.language in ("sh", "console") else block.language].append(block)
    run_shell(page, chosen["shell"], folder, seconds)
    run_python(page, chosen["pycon"], folder, seconds)
    run_cpp(chosen["cpp"], folder, seconds)
    return len(chosen["shell"] + chosen["pycon"] + chosen["cpp"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", type=Path, nargs="+")
    parser.add_argument("--slow", action="store_true", help="run the blocks that are marked slow too")
    parser.add_argument("--without", action="append", choices=["mpi", "python"], default=[],
                        help="leave out the blocks that need a part which was not built")
    parser.add_argument("--folder", type=Path, help="work in this folder, and keep what the examples leave there")
    parser.add_argument("--no-links", action="store_true", help="for an installed page, without the source beside it")
    arguments = parser.parse_args()
    try:
        for page in arguments.pages:
            if not arguments.no_links:
                check_links(page)
            with tempfile.TemporaryDirectory() as scratch:
                count = run_page(page, arguments.folder or Path(scratch), arguments.slow, arguments.without)
            print(f"{page}: {count} blocks ran")
    except PageError as error:
        print(error, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
