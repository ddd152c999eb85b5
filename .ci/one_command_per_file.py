"""Filters a compilation database from standard input to standard output, keeping one command per source file.

clang-tidy checks a file once for each of its commands, and kernels have one for each vector level. The longest is kept:
it enables the most instruction sets, and so the most code.
"""
import json
import sys


def main() -> None:
    entries = sorted(json.load(sys.stdin), key=lambda entry: len(entry["command"]))
    json.dump(list({entry["file"]: entry for entry in entries}.values()), sys.stdout)


if __name__ == "__main__":
    main()
