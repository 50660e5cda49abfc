"""What the guide's network reads: ids of characters, bigrams and words, and word-list flags.

Many sentences are read at once, end to end, each with an EDGE row before it and one after it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kozue_segmenter.scripts import Script, code_points, scripts_of
from kozue_segmenter.wordlist import Entry, WordList

UNKNOWN, EDGE = 0, 1
RESERVED = 2

# An entry has the first of these kinds that its part of speech starts with.
_KINDS = (
    "名詞-固有名詞-人名-姓", "名詞-固有名詞-人名", "名詞-固有名詞-地域", "名詞-固有名詞-組織",
    "名詞-固有名詞", "名詞-サ変接続", "名詞-形容動詞語幹", "名詞-副詞可能", "名詞-数",
    "名詞-代名詞", "名詞-非自立", "名詞-接尾-助数詞", "名詞-接尾-人名", "名詞-接尾-地域",
    "名詞-接尾", "名詞",
    "動詞-自立", "動詞", "形容詞-自立", "形容詞", "副詞", "連体詞", "接続詞", "感動詞", "接頭詞",
    "助動詞", "助詞-格助詞-連語", "助詞", "記号", "",
)  # fmt: skip
_FORMS = ("基本形", "未然形", "未然", "連用形", "連用タ", "連用", "仮定", "命令", "体言接続", "")
_LENGTHS = 5  # 2, 3, 4, 5, and more characters
_KIND_FLAGS, _ENTRY_FLAGS = len(_KINDS), len(_KINDS) + len(_FORMS)

# A character's flags, in blocks: the listed words that it is alone, ends, starts or lies within,
# the lengths of the last three sorts, and its script. A block is made as the bits of an integer.
_ALONE, _ENDS, _STARTS, _WITHIN, _BY_LENGTH, _SCRIPT = range(6)
_CHARACTER_BLOCKS = _ENTRY_FLAGS, _ENTRY_FLAGS, _KIND_FLAGS, _KIND_FLAGS, 3 * _LENGTHS, len(Script)
# A word's flags: the entries that it matches whole, those of its longest listed ending, its length.
_WORD_LENGTHS = 8
_WORD_BLOCKS = _ENTRY_FLAGS, _ENTRY_FLAGS, _WORD_LENGTHS
CHARACTER_FLAGS, WORD_FLAGS = sum(_CHARACTER_BLOCKS), sum(_WORD_BLOCKS)

Indices = NDArray[np.int64]
Matches = NDArray[np.int32]  # the word list's (start, end, class) rows, in order


class Characters(NamedTuple):
    first: Indices  # [sentence] to [sentence + 1]: its rows
    ids: Indices
    bigrams: Indices  # two columns: with the character before, and with the one after
    flags: NDArray[np.uint8]
    matches: list[Matches]  # of each sentence


class Words(NamedTuple):
    first: Indices
    ids: Indices
    ends: Indices  # two columns: the rows of the first and the last character
    flags: NDArray[np.uint8]


@dataclass(frozen=True, slots=True)
class Alphabet:
    """The characters, bigrams and words that have embeddings, in the order of their rows."""

    characters: NDArray[np.int64]  # sorted keys
    bigrams: NDArray[np.int64]  # sorted keys
    words: Sequence[str]


class Featuriser:
    def __init__(self, alphabet: Alphabet, wordlist: WordList | None) -> None:
        self.alphabet = alphabet
        self._wordlist = wordlist
        self._word_ids = {word: row for row, word in enumerate(alphabet.words, RESERVED)}
        self._class_flags = _class_flags(wordlist)

    def characters(self, texts: Sequence[str]) -> Characters:
        first = np.array([0, *accumulate(len(text) + 2 for text in texts)], np.int64)
        opening, closing = first[:-1], first[1:] - 1
        joined = f" {'  '.join(texts)} "  # no folded word holds a space
        codes = code_points(joined).copy()
        codes[opening] = codes[closing] = 0
        singles, pairs = keys_of(codes)
        ids, gaps = _rows(self.alphabet.characters, singles), _rows(self.alphabet.bigrams, pairs)
        bigrams = np.column_stack([gaps[:-1], gaps[1:]])
        ids[opening] = ids[closing] = bigrams[opening, 0] = bigrams[closing, 1] = EDGE
        found = self._wordlist.matches(joined) if self._wordlist else np.zeros((0, 3), np.int32)
        blocks = self._character_blocks(len(codes), found)
        blocks[:, _SCRIPT] = 1 << scripts_of(codes).astype(np.int64)
        blocks[opening] = blocks[closing] = 0
        cuts = found[:, 0].searchsorted(first)
        found[:, :2] -= np.repeat(opening + 1, np.diff(cuts))[:, None]
        matches = [found[start:end] for start, end in pairwise(cuts.tolist())]
        return Characters(first, ids, bigrams, _flags(blocks, _CHARACTER_BLOCKS), matches)

    def words(self, sentences: Sequence[Sequence[str]], matches: Sequence[Matches]) -> Words:
        """`matches` is what `characters` found in each of these sentences."""
        first = np.array([0, *accumulate(len(words) + 2 for words in sentences)], np.int64)
        opening, closing = first[:-1], first[1:] - 1
        words, known = [w for each in sentences for w in (" ", *each, " ")], self._word_ids.get
        ids = np.array([known(word, UNKNOWN) for word in words], np.int64)
        lengths = np.fromiter(map(len, words), np.int64)
        ends = np.cumsum(lengths)
        starts = ends - lengths
        found = np.concatenate(matches)
        shifts = np.repeat(ends[opening], [len(each) for each in matches])
        word = np.repeat(np.arange(len(words)), lengths)[found[:, 0] + shifts]
        is_whole = found[:, 0] + shifts == starts[word]
        is_last = found[:, 1] + shifts == ends[word]
        blocks = np.zeros((len(words), len(_WORD_BLOCKS)), np.int64)
        for block, is_wanted in enumerate((is_last & is_whole, is_last & ~is_whole)):
            rows, longest = np.unique(word[is_wanted], return_index=True)
            blocks[rows, block] = self._class_flags[found[is_wanted, 2][longest]]
        blocks[:, -1] = 1 << np.minimum(lengths, _WORD_LENGTHS) - 1
        ids[opening] = ids[closing] = EDGE
        blocks[opening] = blocks[closing] = 0
        return Words(first, ids, np.column_stack([starts, ends - 1]), _flags(blocks, _WORD_BLOCKS))

    def _character_blocks(self, count: int, matches: Matches) -> NDArray[np.int64]:
        """Each match gives its bits to every character in it."""
        starts, ends, classes = matches.T.astype(np.int64)
        lengths = ends - starts
        match = np.repeat(np.arange(len(matches)), lengths)
        rows = np.arange(len(match)) + (ends - np.cumsum(lengths))[match]
        block = 2 * (rows + 1 != ends[match]) + (rows != starts[match])
        by_length = (1 << np.minimum(lengths - 2, _LENGTHS - 1).clip(0))[match] * (block != _ALONE)
        blocks = np.zeros((count, len(_CHARACTER_BLOCKS)), np.int64)
        cells = rows * len(_CHARACTER_BLOCKS)
        np.bitwise_or.at(blocks.ravel(), cells + block, self._class_flags[classes][match])
        np.bitwise_or.at(blocks.ravel(), cells + _BY_LENGTH, by_length << _LENGTHS * block)
        blocks[:, _BY_LENGTH] >>= _LENGTHS
        return blocks


def _class_flags(wordlist: WordList | None) -> NDArray[np.int64]:
    """Return each class's kinds and forms as bits."""
    if wordlist is None:
        return np.zeros(0, np.int64)
    bits = np.array([_entry_bits(entry) for entry in wordlist.entries], np.int64)
    members = [index for members in wordlist.classes for index in members]
    firsts = np.cumsum([0, *map(len, wordlist.classes)])[:-1]
    return np.bitwise_or.reduceat(bits[members], firsts)


def _entry_bits(entry: Entry) -> int:
    bits = 1 << next(i for i, kind in enumerate(_KINDS) if entry.pos.startswith(kind))
    if entry.form:
        bits |= 1 << _KIND_FLAGS + next(i for i, f in enumerate(_FORMS) if entry.form.startswith(f))
    return bits


def keys_of(codes: NDArray[np.uint32]) -> tuple[Indices, Indices]:
    """Return a key for each character, all digits alike, and one for each gap, the ends too."""
    padded = np.zeros(len(codes) + 2, np.int64)
    padded[1:-1] = np.where((codes >= 0xFF10) & (codes <= 0xFF19), 0xFF10, codes)
    return padded[1:-1], padded[:-1] << 21 | padded[1:]


def _rows(known: Indices, keys: Indices) -> Indices:
    if not len(known):
        return np.full(len(keys), UNKNOWN, np.int64)
    places = known.searchsorted(keys)
    return np.where(known.take(places, mode="clip") == keys, places + RESERVED, UNKNOWN)


def _flags(blocks: NDArray[np.int64], sizes: Sequence[int]) -> NDArray[np.uint8]:
    """Return the first bits of each block, a column to each."""
    octets = blocks.astype("<i8", copy=False).view(np.uint8)
    bits = np.unpackbits(octets, bitorder="little").reshape(len(blocks), len(sizes), -1)
    return np.concatenate([bits[:, block, :size] for block, size in enumerate(sizes)], axis=1)
