"""Adding lines to a grammar's text. Its comments and every other line stay as they are."""

import json
import re
from collections.abc import Mapping, Sequence

from kozue_grammars.lark_file.reader import WORD

# A symbol's first line, and the lines with its other alternatives that follow.
_DEFINITION = re.compile(
    r"(?:\A\ufeff?|(?<=[\r\n]))[^\S\r\n]*(\w+)[ \t]*:[^\r\n]*(?:\s*\|[^\r\n]*)*"
)


def splice(
    text: str,
    alternatives: Mapping[str, Sequence[str]],
    definitions: Sequence[Sequence[str]] = (),
) -> str:
    """Put lines after the named symbols' own, and new definitions at the end, each after a gap."""
    newline = "\r\n" if "\r\n" in text else "\n"

    def extended(found: re.Match[str]) -> str:
        return newline.join([found[0], *alternatives.get(found[1], ())])

    text = _DEFINITION.sub(extended, text)
    text += "" if text.endswith(("\r", "\n")) else newline
    return text + "".join(newline.join(["", *lines, ""]) for lines in definitions)


def alternative(symbols: Sequence[str], comment: str, opening: str = "    |") -> str:
    return f"{opening} {' '.join(symbols)}  // {comment}"


def open_terminal(name: str, tag: str) -> str:
    """Return the definition of a terminal that takes any word with this tag."""
    return f'{name}: {json.dumps(f"({tag} ", ensure_ascii=False)} {WORD} ")"'
