"""The fenced blocks of a Markdown page. docs/architecture.md says what each kind of fence means."""
import re
from dataclasses import dataclass
from pathlib import Path
from textwrap import dedent

LANGUAGES = {"console", "sh", "pycon", "cpp", "text"}


class PageError(Exception):
    """A page is malformed, or an example does not do what the page says."""


@dataclass(frozen=True)
class Block:
    place: str
    language: str
    text: str
    slow: bool
    file: str | None


def read_blocks(page: Path) -> list[Block]:
    """Refuses a fence that nothing would run, so that no example goes unchecked by accident."""
    source = page.read_text(encoding="utf-8")
    blocks = []
    for match in re.finditer(r"^ *```([^\n]*)\n(.*?)^ *```$", source, re.MULTILINE | re.DOTALL):
        line = source.count("\n", 0, match.start()) + 1
        place = f"{page}:{line}"
        language, *marks = match[1].split() or [""]
        file = next((mark.removeprefix("file=") for mark in marks if mark.startswith("file=")), None)
        if file is None and language not in LANGUAGES:
            raise PageError(f"{place}: the fence needs file=NAME or one of the languages {sorted(LANGUAGES)}")
        if set(marks) - {"slow", f"file={file}"}:
            raise PageError(f"{place}: the only marks of a fence are slow and file=NAME")
        blocks.append(Block(place, language, dedent(match[2]), "slow" in marks, file))
    if 2 * len(blocks) != len(re.findall(r"^ *```", source, re.MULTILINE)):
        raise PageError(f"{page}: a fence is not closed")
    return blocks
