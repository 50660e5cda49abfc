"""Annotated sentences as padded batches of the arrays that the network reads."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kozue.guide.features import Featuriser
from kozue.guide.network import Floats
from kozue.training.guide.annotations import Annotation

PADDING = -1  # in `Batch.boundaries`


class Targets(NamedTuple):
    places: NDArray[np.int64]  # rows of indices
    chances: Floats


class Batch(NamedTuple):
    """The first index of each array is the sentence's. That of `labels` is a row of `spans`."""

    texts: list[str]
    lengths: list[int]  # in words
    characters: NDArray[np.int64]
    bigrams: NDArray[np.int64]
    character_flags: Floats
    words: NDArray[np.int64]
    ends: NDArray[np.int64]
    word_flags: Floats
    boundaries: Floats
    tags: Targets
    spans: Targets
    links: Targets
    labels: Targets


def group_by_length(sentences: Sequence[Annotation], words: int) -> list[list[Annotation]]:
    """Return groups of about this many words, with little padding."""
    groups: list[list[Annotation]] = [[]]
    for each in sorted(sentences, key=lambda s: (len(s.words) // 2, (len(s.boundaries) + 1) // 6)):
        if len(groups[-1]) * (len(each.words) + 2) > words:
            groups.append([])
        groups[-1].append(each)
    return groups


def stack(sentences: Sequence[Annotation], featuriser: Featuriser) -> Batch:
    texts = [sentence.text for sentence in sentences]
    characters = featuriser.characters(texts)
    words = featuriser.words([sentence.words for sentence in sentences], characters.matches)
    ends = words.ends - np.repeat(characters.first[:-1], np.diff(words.first))[:, None]
    labels = _targets([sentence.labels for sentence in sentences])
    first_spans = np.cumsum([0, *(len(sentence.spans) for sentence in sentences)])
    labels.places[:, 1] += first_spans[labels.places[:, 0]]
    return Batch(
        texts,
        [len(sentence.words) for sentence in sentences],
        _by_sentence(characters.ids, characters.first),
        _by_sentence(characters.bigrams, characters.first),
        _by_sentence(characters.flags, characters.first).astype(np.float32),
        _by_sentence(words.ids, words.first),
        _by_sentence(ends, words.first),
        _by_sentence(words.flags, words.first).astype(np.float32),
        _padded([sentence.boundaries for sentence in sentences], PADDING),
        _targets([sentence.tags for sentence in sentences]),
        _targets([sentence.spans for sentence in sentences]),
        _targets([sentence.links for sentence in sentences]),
        Targets(labels.places[:, 1:], labels.chances),
    )


def _by_sentence(rows: NDArray[Any], first: NDArray[np.int64]) -> NDArray[Any]:
    return _padded(np.split(rows, first[1:-1]))


def _padded(column: Sequence[NDArray[Any]], padding: int = 0) -> NDArray[Any]:
    shape = (len(column), max(map(len, column)), *column[0].shape[1:])
    padded = np.full(shape, padding, column[0].dtype)
    for row, values in zip(padded, column, strict=True):
        row[: len(values)] = values
    return padded


def _targets(column: Sequence[Floats]) -> Targets:
    sentence = np.repeat(np.arange(len(column)), [len(rows) for rows in column])
    rows = np.concatenate(column)
    return Targets(np.column_stack([sentence, rows[:, :-1].astype(np.int64)]), rows[:, -1].copy())
