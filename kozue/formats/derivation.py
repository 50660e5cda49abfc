"""A sentence's derivation: a step a line, from the words up."""

from __future__ import annotations

from typing import TYPE_CHECKING

from kozue.analysis.derivation import Sign, derive

if TYPE_CHECKING:
    from kozue.sentence import Sentence

_MOST_WORDS = 12  # a longer phrase shows only its two ends


def render(sentence: Sentence) -> str:
    words = [token.text for token in sentence.tokens]
    steps = derive(sentence.analysis, words)
    sources = [
        " ".join([schema, *[str(d + 1) for d in daughters]]) for schema, daughters, _ in steps
    ]
    digits, width = len(str(len(steps))), max(map(len, sources), default=0)
    lines = []
    for number, (source, (_, _, sign)) in enumerate(zip(sources, steps, strict=True), 1):
        described = f"{_text(sign, words)}  {_features(sign, words)}"
        lines.append(f"{number:>{digits}}  {source:<{width}}  {described}")
    return "\n".join(lines)


def _text(sign: Sign, words: list[str]) -> str:
    if sign.end - sign.start <= _MOST_WORDS:
        return "".join(words[sign.start : sign.end])
    half = _MOST_WORDS // 2
    return "".join(
        [*words[sign.start : sign.start + half], "…", *words[sign.end - half : sign.end]]
    )


def _features(sign: Sign, words: list[str]) -> str:
    marker = "" if sign.marker is None else words[sign.marker]
    features = {
        "head": " ".join(filter(None, [sign.kind, sign.voice, marker])),
        "modifies": sign.modifies,
        "lacks": " ".join(sign.lacks),
    }
    return "[" + "; ".join(f"{name}: {value}" for name, value in features.items() if value) + "]"
