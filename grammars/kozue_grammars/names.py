"""Symbol names that Lark accepts and a reader can say."""

import re
import unicodedata
from collections.abc import Hashable

_SYLLABLES = {"SI": "SHI", "TI": "CHI", "TU": "TSU", "HU": "FU", "ZI": "JI"}
_MARKS = {"。": "STOP", "、": "COMMA", "・": "DOT", "／": "SLASH", "―": "DASH", "…": "ELLIPSIS"}


class Names:
    """Gives each key a name of its own, as near as may be to the one wanted."""

    def __init__(self, taken: frozenset[str] = frozenset()) -> None:
        self._names: dict[Hashable, str] = {}
        self._taken = set(taken)

    def get(self, key: Hashable, wanted: str) -> str:
        if key not in self._names:
            name, number = wanted, 1
            while name in self._taken:
                number += 1
                name = f"{wanted}_{number}"
            self._taken.add(name)
            self._names[key] = name
        return self._names[key]


def rule_name(label: str) -> str:
    """Return pp_sbj for PP-SBJ."""
    name = re.sub("[^a-z0-9]+", "_", "".join(map(_letters, label)).lower()).strip("_")
    return name if name[:1].isalpha() else f"x{name}"


def terminal_name(tag: str, spelling: str = "") -> str:
    """Return P_GA for the P spelt が."""
    return rule_name(f"{tag}-{spelling}").upper()


def default_label(name: str) -> str | None:
    """Return the label of a nonterminal that states none: PP-SBJ for pp_sbj and pp_sbj__in_ip."""
    return None if name.startswith("_") else name.split("__")[0].upper().replace("_", "-")


def _letters(character: str) -> str:
    if character.isascii():
        return character
    words = unicodedata.name(character, "").split()
    if words[1:2] == ["LETTER"] and words[0] in ("HIRAGANA", "KATAKANA"):
        return "T" if words[2:] == ["SMALL", "TU"] else _SYLLABLES.get(words[-1], words[-1])
    if words[:1] == ["FULLWIDTH"] and words[-1] == "MARK":
        return words[1]
    return _MARKS.get(character) or f"U{ord(character):04X}"
