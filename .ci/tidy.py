"""Runs clang-tidy on source files: tidy.py BUILD_FOLDER JOBS FILE...

Nearly all of clang-tidy's time goes to the library headers that each file includes again. So files with the same flags
are checked end to end as one. Clang, which is several times faster, first finds those whose names clash with an earlier
file's, and they wait for another batch. A batch with findings is split until they are those of single files.
"""
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

BATCH_SIZE = 48
ROOT = Path(__file__).resolve().parent.parent
TIDY = Path(shutil.which("clang-tidy") or "clang-tidy").resolve()
# The libraries' headers are full of templates that nothing uses. This has only the used ones parsed and checked.
LAZY = "-fdelayed-template-parsing"
LINT = (str(TIDY), "--quiet", "{source}", "--", LAZY, "-Wreserved-identifier", "-Wno-error=reserved-identifier")
PARSE = (str(TIDY.with_name("clang")), "-fsyntax-only", "-ferror-limit=0", LAZY, "{source}")
# Clang knows neither GCC's scheduling flags nor its precompiled header, without which a missing include shows. The
# others would only keep apart files that mean the same under either.
DROPPED = re.compile(r"-include$|.*cmake_pch|-fsched|-Winvalid-pch|-O.$|-fPI[CE]$|-I.*/include_roots/")

Flags = tuple[str, ...]


def flags_by_file(build: Path) -> dict[Path, Flags]:
    """Kernels have a command per vector level. The longest enables the most instruction sets, and so the most code."""
    entries = sorted(json.loads((build / "compile_commands.json").read_text()), key=lambda entry: len(entry["command"]))
    flags = {}
    for entry in entries:
        words = shlex.split(entry["command"])
        kept = (word for word in words[1:words.index("-o")] if not DROPPED.match(word) and word != f"-I{ROOT}")
        flags[Path(entry["file"]).resolve()] = (f"-I{ROOT}", *kept, "-Wno-unknown-warning-option")
    return flags


def run(tool: Flags, files: list[Path], flags: Flags, build: Path) -> tuple[str, list[Path]]:
    """What the tool says of the files as one, and those that it blames. If it fails on several, it blames some but
    never the first."""
    texts = [file.read_bytes() for file in files]
    with tempfile.NamedTemporaryFile("wb", suffix=".cpp", dir=build) as batch:
        batch.write(b"".join(texts))
        batch.flush()
        source = batch.name if len(files) > 1 else str(files[0])
        done = subprocess.run([word.format(source=source) for word in tool] + list(flags),
                              capture_output=True, text=True, errors="replace")
    if done.returncode == 0:
        return "", []
    report = done.stdout + done.stderr
    if len(files) == 1:
        return report, files
    owners = dict(enumerate((file for file, text in zip(files, texts) for _ in range(text.count(b"\n"))), start=1))
    lines = re.findall(re.escape(Path(source).name) + r":(\d+):(?:$|\d+: error)", report, re.MULTILINE)
    blamed = {owners.get(int(line)) for line in lines}
    return report, [file for file in files[1:] if file in blamed] or files[len(files) // 2:]


def batches(files: list[Path], flags: Flags, build: Path) -> list[list[Path]]:
    """Divides the files into batches that each compile as one."""
    made = []
    while files:
        batch = files[:BATCH_SIZE]
        while len(batch) > 1 and (clashing := run(PARSE, batch, flags, build)[1]):
            batch = [file for file in batch if file not in clashing]
        made.append(batch)
        files = [file for file in files if file not in batch]
    return made


def findings(files: list[Path], flags: Flags, build: Path) -> list[str]:
    """What clang-tidy says of each file that fails."""
    report, blamed = run(LINT, files, flags, build)
    if not blamed:
        return []
    if len(files) == 1:
        return [report]
    return findings(blamed, flags, build) + findings([file for file in files if file not in blamed], flags, build)


def main() -> int:
    folder, jobs, *names = sys.argv[1:]
    build = Path(folder)
    # Large pages speed up the walks over the syntax tree.
    os.environ.setdefault("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1")
    flags = flags_by_file(build)
    groups: dict[Flags, list[Path]] = {}
    for file in sorted(Path(name).resolve() for name in names):
        if file not in flags:
            print(f"{file}: the build has no command for this file")
            return 1
        groups.setdefault(flags[file], []).append(file)
    failures = 0
    with ThreadPoolExecutor(int(jobs)) as pool:
        divisions = {pool.submit(batches, files, shared, build): shared for shared, files in groups.items()}
        checks = [pool.submit(findings, batch, divisions[done], build)
                  for done in as_completed(divisions) for batch in done.result()]
        for check in checks:
            failures += len(check.result())
            print(*check.result(), sep="", end="", flush=True)
    print(f"{len(names)} files, {failures} with findings")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
