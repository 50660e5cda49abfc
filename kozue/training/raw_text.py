"""Sentences with no annotation, from plain or compressed files."""

from __future__ import annotations

import hashlib
import heapq
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

from kozue.errors import file_errors
from kozue.text.archives import texts_in
from kozue_segmenter.sentences import split_stream

SHORTEST, LONGEST = 3, 150  # characters, in a sentence that is worth labelling


def raw_sentences(path: Path, encoding: str | None = None) -> Iterator[str]:
    with file_errors(), open(path, "rb") as file:
        for _, chunks in texts_in(file, str(path), encoding=encoding):
            yield from (text for _, text in split_stream(chunks))


def sample(
    sources: Sequence[Iterable[str]], count: int, shares: Sequence[float] | None, seed: bytes
) -> list[str]:
    """Draw distinct sentences at random: from each source by its share, or else from all alike.

    A source that runs out leaves its place to the others. A larger sample starts with the smaller.
    """
    if shares is None:
        sources, shares = [chain(*sources)], [1]
    ranked = [
        [(place / share, text) for place, text in enumerate(_drawn(source, count, seed), 1)]
        for source, share in zip(sources, shares, strict=True)
        if share
    ]
    return list(dict.fromkeys(text for _, text in heapq.merge(*ranked)))[:count]


def _drawn(texts: Iterable[str], count: int, seed: bytes) -> list[str]:
    """Keep those with the highest hashes, so that memory does not grow with the text."""
    heap: list[tuple[bytes, str]] = []
    held: set[str] = set()
    for text in texts:
        if SHORTEST <= len(text) <= LONGEST and text not in held:
            held.add(text)
            rank = hashlib.blake2s(seed + text.encode(errors="replace")).digest()
            heapq.heappush(heap, (rank, text))
            if len(heap) > count:
                held.remove(heapq.heappop(heap)[1])
    return [text for _, text in sorted(heap, reverse=True)]
