"""JSON Lines: one object a sentence.

`Sentence.to_dict` defines the fields. They are written here straight from the tree, as an object
for each word and node would take twice the time and several times the memory.
"""

import json
import re
from functools import cache
from json.encoder import encode_basestring
from typing import Any, NamedTuple

from kozue.sentence import Sentence
from kozue_grammars.tree import Tree

# JSON allows these as they are, but some readers take them for line ends or cannot encode them.
_UNSAFE = re.compile("[\x7f-\x9f\u2028\u2029\ud800-\udfff]")


class _Layout(NamedTuple):
    comma: bytes
    token: bytes
    leaf: bytes
    null: bytes
    phrase: bytes
    rated_phrase: bytes
    chunk: bytes
    sentence: bytes


_SPACED = _Layout(
    b", ",
    b'{"text": %b, "tag": %b, "lemma": %b, "start": %d, "end": %d}',
    b'{"label": %b, "start": %d, "end": %d, "text": %b}',
    b'{"label": %b, "null": %b, "text": "", "start": %d, "end": %d}',
    b'{"label": %b, "start": %d, "end": %d, "children": [%b]}',
    b'{"label": %b, "start": %d, "end": %d, "confidence": %r, "children": [%b]}',
    b'{"text": %b, "start": %d, "end": %d, "head": %d}',
    b'%b, "tokens": [%b], "bracket": %b, "tree": %b, "chunks": [%b], %b',
)
_COMPACT = _Layout(*[template.replace(b" ", b"") for template in _SPACED])


def render(sentence: Sentence) -> str:
    return encoded(sentence).decode()


def encoded(sentence: Sentence, compact: bool = False) -> bytes:
    """Return the sentence's object in UTF-8. `compact` leaves out the spaces."""
    layout = _COMPACT if compact else _SPACED
    tokens, tree = _tokens_and_tree(sentence, layout)
    if sentence.details.readings is not None:
        tokens = layout.comma.join([_dumped(t.to_dict(), compact) for t in sentence.tokens])
    before, after = _dumped(sentence.summary(), compact), _dumped(sentence.findings(), compact)
    chunks = layout.comma.join(
        [layout.chunk % (_quoted(c.text), c.start, c.end, c.head) for c in sentence.chunks]
    )
    bracket = _quoted(sentence.bracket)
    return layout.sentence % (before[:-1], tokens, bracket, tree, chunks, after[1:])


def json_line(value: Any) -> str:
    return _escaped(_encoder(False).encode(value))


def _tokens_and_tree(sentence: Sentence, layout: _Layout) -> tuple[bytes | bytearray, bytes]:
    offsets, lemmas, tokens = sentence.offsets, sentence.lemmas, bytearray()
    token = layout.token + layout.comma
    end = 0  # of the latest leaf

    def leaf(node: Tree, word: int) -> bytes:
        nonlocal end
        label, text = _quoted(node.label), _quoted(node.word)
        if node.is_null:
            end = sentence.point(word)
            return layout.null % (label, text, end, end)
        start, end = offsets[word]
        lemma = text if lemmas[word] == node.word else _quoted(lemmas[word])
        tokens.extend(token % (text, label, lemma, start, end))
        return layout.leaf % (label, start, end, text)

    def phrase(label: str, below: list[bytes], first: int, _: int, sure: float | None) -> bytes:
        start, children = sentence.point(first), layout.comma.join(below)
        below.clear()
        if sure is None:
            return layout.phrase % (_quoted(label), start, end, children)
        return layout.rated_phrase % (_quoted(label), start, end, sure, children)

    tree = sentence.fold(leaf, phrase)
    del tokens[-len(layout.comma) :]
    return tokens, tree or b"null"


def _dumped(value: Any, compact: bool) -> bytes:
    return _escaped(_encoder(compact).encode(value)).encode()


@cache
def _encoder(compact: bool) -> json.JSONEncoder:
    separators = (",", ":") if compact else (", ", ": ")
    return json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=separators)


def _quoted(text: str) -> bytes:
    quoted = encode_basestring(text)
    return (quoted if quoted.isprintable() else _escaped(quoted)).encode()


def _escaped(text: str) -> str:
    return _UNSAFE.sub(lambda found: f"\\u{ord(found[0]):04x}", text)
