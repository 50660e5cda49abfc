"""Sentences as `parse`, `batch` and the service give them in JSON, one value after another."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from kozue.errors import SourceError
from kozue.search.entry import COMMENT, Entry, Span
from kozue.text.lines import lines_in
from kozue_grammars.tree import Null, Tree

# A value on one line, or the last line of an indented one.
VALUE_END = re.compile(r"^(?:[{\[].*)?[}\]][ \t\r]*$", re.MULTILINE)

_FIRST_LINE_OF_MANY = re.compile(r"[{\[]\s*")


def read(chunks: Iterable[str], source: str) -> Iterator[Entry]:
    for line, text in _values(chunks):
        try:
            value = json.loads(text)
            sentences = value if isinstance(value, list) else value.get("sentences", [value])
            entries = [_entry(line, sentence) for sentence in sentences if sentence["tree"]]
        except json.JSONDecodeError as error:
            cause = f"this is not JSON ({error.msg.removesuffix(' at')}, column {error.colno})"
            raise SourceError(source, line + error.lineno - 1, cause) from None
        except (AttributeError, KeyError, TypeError, ValueError, RecursionError):
            cause = "this is not a sentence as kozue prints it: a `text`, and a `tree` of its words"
            raise SourceError(source, line, cause) from None
        yield from entries


def _values(chunks: Iterable[str]) -> Iterator[tuple[int, str]]:
    held: list[str] = []
    first = 0
    for line, _, text in lines_in(chunks):
        if held or _FIRST_LINE_OF_MANY.fullmatch(text):
            first = first if held else line
            held.append(text)
            if VALUE_END.match(text):
                yield first, "\n".join(held)
                held = []
        elif text.strip() and not text.startswith(COMMENT):
            yield line, text
    if held:
        yield first, "\n".join(held)


def _entry(line: int, sentence: dict[str, Any]) -> Entry:
    text, spans, offsets = sentence["text"], list[Span](), list[Span]()

    def tree(node: dict[str, Any]) -> Tree:
        label = _string(node["label"])
        if node.get("children"):
            return Tree(label, tuple([tree(child) for child in node["children"]]))
        if node.get("null"):
            return Null(label, word=_string(node["null"]))
        # With markup in the input, offsets do not say where a word is in the text.
        start = text.index(node["text"], spans[-1][1] if spans else 0)
        spans.append((start, start + len(node["text"])))
        offsets.append((node["start"], node["end"]))
        return Tree(label, word=node["text"])

    root = tree(sentence["tree"])
    if not spans:
        raise ValueError("a tree has at least one word")
    return Entry(line, root, text, spans, offsets, sentence.get("id"), sentence.get("record"))


def _string(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(value)
    return value
