"""A model's vocabulary, with how often each word had each tag and followed each other word."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np
from numpy.typing import NDArray

from kozue.storage import arrays
from kozue_grammars.tree import Tree
from kozue_segmenter.folding import fold_word

EDGE = -1  # in `pairs`: the start or the end of a sentence


def _no_rows() -> NDArray[np.int32]:
    return np.zeros((0, 3), np.int32)


@dataclass(frozen=True, slots=True)
class Counts:
    words: Sequence[str] = ()  # folded
    tags: Sequence[str] = ()
    taggings: NDArray[np.int32] = field(default_factory=_no_rows)  # sorted (word, tag, count)
    pairs: NDArray[np.int32] = field(default_factory=_no_rows)  # sorted (previous, word, count)

    def plus(self, trees: Iterable[Tree]) -> Counts:
        """Return these counts with those of some more trees."""
        words = {word: i for i, word in enumerate(self.words)}
        tags = {tag: i for i, tag in enumerate(self.tags)}
        taggings: list[int] = []
        pairs: list[int] = []
        folded = cache(fold_word)
        for tree in trees:
            previous = EDGE
            for leaf in tree.leaves():
                if spelling := folded(leaf.word):
                    word = words.setdefault(spelling, len(words))
                    taggings += (word, tags.setdefault(leaf.label, len(tags)), 1)
                    pairs += (previous, word, 1)
                    previous = word
            pairs += (previous, EDGE, 1)
        return Counts(
            list(words), list(tags), _merge(self.taggings, taggings), _merge(self.pairs, pairs)
        )

    def encode(self) -> tuple[bytes, bytes]:
        """Return the vocabulary's file, a word a line, and the counts' file."""
        tables: arrays.Arrays = {
            "tags": arrays.from_json(self.tags),
            "taggings": self.taggings,
            "pairs": self.pairs,
        }
        return "".join(f"{word}\n" for word in self.words).encode(), arrays.pack(tables)

    @staticmethod
    def decode(vocabulary: bytes, counts: bytes) -> Counts:
        words = vocabulary.decode("utf-8-sig").replace("\r\n", "\n").split("\n")[:-1]
        tables = arrays.unpack(counts)
        tags = arrays.to_json(tables["tags"])
        arrays.require(arrays.are_strings(tags), "its tags are not a list of names")
        arrays.require(
            all(words) and len(set(words)) == len(words) and b"\0" not in vocabulary,
            "the vocabulary has a blank line, a NUL or a repeated word",
        )
        for name, least, columns in (("taggings", 0, len(tags)), ("pairs", EDGE, len(words))):
            rows = tables[name]
            arrays.require(
                rows.dtype == np.int32
                and rows.shape[1:] == (3,)
                and (rows >= (least, least, 1)).all()
                and (rows[:, :2] < (len(words), columns)).all()
                and (np.diff(rows[:, 0]) >= 0).all(),
                f"its {name} do not fit the vocabulary",
            )
        return Counts(words, tags, tables["taggings"], tables["pairs"])


def _merge(old: NDArray[np.int32], new: list[int]) -> NDArray[np.int32]:
    rows = np.concatenate([old, np.array(new, np.int32).reshape(-1, 3)])
    keys = (rows[:, 0].astype(np.int64) << 32) + rows[:, 1]
    _, first, place = np.unique(keys, return_index=True, return_inverse=True)
    return np.column_stack([rows[first, :2], np.bincount(place, rows[:, 2])]).astype(np.int32)
