"""Runs clang-tidy on source files: tidy.py BUILD_FOLDER JOBS FILE...

Nearly all of clang-tidy's time goes to the library headers that each file includes again. So files with the same flags
are checked end to end as one. A batch that fails, which a clash of two local names can also cause, is halved until the
findings are those of single files.
"""
import json
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

BATCH_SIZE = 6


def flags_by_file(build: Path) -> dict[Path, tuple[str, ...]]:
    """Kernels have a command per vector level. The longest enables the most instruction sets, and so the most code."""
    entries = sorted(json.loads((build / "compile_commands.json").read_text()), key=lambda entry: len(entry["command"]))
    flags = {}
    for entry in entries:
        words = shlex.split(entry["command"])
        # Clang knows neither GCC's scheduling flags nor its precompiled header, without which a missing include shows.
        kept = (word for word in words[1:words.index("-o")]
                if word != "-include" and "cmake_pch" not in word and not word.startswith("-fsched"))
        flags[Path(entry["file"]).resolve()] = tuple(kept)
    return flags


def findings(files: list[Path], flags: tuple[str, ...], build: Path) -> list[str]:
    """What clang-tidy says of each file that fails."""
    with tempfile.NamedTemporaryFile("wb", suffix=".cpp", dir=build) as batch:
        batch.write(b"".join(file.read_bytes() for file in files))
        batch.flush()
        source = batch.name if len(files) > 1 else str(files[0])
        done = subprocess.run(["clang-tidy", "--quiet", source, "--", *flags, "-Wno-unknown-warning-option"],
                              capture_output=True, text=True, errors="replace")
    if done.returncode == 0:
        return []
    if len(files) == 1:
        return [done.stdout + done.stderr]
    middle = len(files) // 2
    return findings(files[:middle], flags, build) + findings(files[middle:], flags, build)


def main() -> int:
    build, jobs, *names = sys.argv[1:]
    flags = flags_by_file(Path(build))
    groups: dict[tuple[str, ...], list[Path]] = {}
    for file in sorted(Path(name).resolve() for name in names):
        if file not in flags:
            print(f"{file}: the build has no command for this file")
            return 1
        groups.setdefault(flags[file], []).append(file)
    batches = [(files[i:i + BATCH_SIZE], shared) for shared, files in groups.items()
               for i in range(0, len(files), BATCH_SIZE)]
    failures = 0
    with ThreadPoolExecutor(int(jobs)) as pool:
        for reports in pool.map(lambda batch: findings(batch[0], batch[1], Path(build)), batches):
            failures += len(reports)
            print(*reports, sep="", end="", flush=True)
    print(f"{len(names)} files, {failures} with findings")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
