"""Output formats: one module each, with `render(sentence)`."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from kozue.errors import InputError

if TYPE_CHECKING:
    from kozue.sentence import Sentence

FORMATS = ("bracket", "json", "tree", "conllu", "cabocha", "svg", "derivation")
_A_LINE_EACH = ("bracket", "json", "svg")


def render(sentence: Sentence, format: str) -> str:
    """Return a sentence in one of FORMATS, less the final newline."""
    if format not in FORMATS:
        raise InputError(f"there is no format {format!r}. Choose from {', '.join(FORMATS)}")
    rendered: str = import_module(f"{__name__}.{format}").render(sentence)
    return rendered


def printed(sentence: Sentence, format: str) -> str:
    """Return a sentence as it stands among others in a file."""
    rendered = render(sentence, format)
    if format in _A_LINE_EACH:
        return f"{rendered}\n"
    if not sentence.offsets:
        return ""
    return rendered.rstrip("\n") + ("\n" if format == "cabocha" else "\n\n")
