"""What the guide's network reads: ids of characters, bigrams and words, and word-list flags."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kozue_grammars.kernel import kernel
from kozue_segmenter.scripts import Script, code_points, scripts_of
from kozue_segmenter.wordlist import Entry, WordList

UNKNOWN, EDGE = 0, 1  # EDGE is the row before a sentence and the row after it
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
# the lengths of the last three sorts, and its script.
_ALONE, _ENDS, _STARTS = 0, _ENTRY_FLAGS, 2 * _ENTRY_FLAGS
_WITHIN = _STARTS + _KIND_FLAGS
_BY_LENGTH = _WITHIN + _KIND_FLAGS
_SCRIPT = _BY_LENGTH + 3 * _LENGTHS
CHARACTER_FLAGS = _SCRIPT + len(Script)
# A word's flags: the entries that it matches whole, those of its longest listed ending, its length.
_WORD_LENGTHS = 8
WORD_FLAGS = 2 * _ENTRY_FLAGS + _WORD_LENGTHS


class Characters(NamedTuple):
    """A sentence's characters, with an EDGE row at each end."""

    ids: NDArray[np.int64]
    bigrams: NDArray[np.int64]  # two columns: with the character before, and with the one after
    flags: NDArray[np.float32]
    matches: NDArray[np.int32]  # the word list's (start, end, class) rows
    text: str


class Words(NamedTuple):
    """A sentence's words, with an EDGE row at each end."""

    ids: NDArray[np.int64]
    ends: NDArray[np.int64]  # two columns: the rows of the first and the last character
    flags: NDArray[np.float32]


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

    def characters(self, text: str) -> Characters:
        codes = code_points(text)
        singles, pairs = keys_of(codes)
        matches = self._wordlist.matches(text) if self._wordlist else np.zeros((0, 3), np.int32)
        ids, bigrams = _character_ids(
            singles, pairs, self.alphabet.characters, self.alphabet.bigrams
        )
        flags = _character_flags(scripts_of(codes), matches, self._class_flags)
        return Characters(ids, bigrams, flags, matches, text)

    def words(self, words: Sequence[str], characters: Characters) -> Words:
        known = self._word_ids.get
        ids = np.array([EDGE, *[known(word, UNKNOWN) for word in words], EDGE], np.int64)
        lengths = np.array([len(word) for word in words], np.int64)
        return Words(ids, *_word_flags(lengths, characters.matches, self._class_flags))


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


@kernel
def keys_of(codes: NDArray[np.uint32]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return a key for each character, all digits alike, and one for each gap between two."""
    padded = np.zeros(len(codes) + 2, np.int64)
    pairs = np.zeros(len(codes) + 1, np.int64)
    for i in range(len(codes)):
        padded[i + 1] = 0xFF10 if 0xFF10 <= codes[i] <= 0xFF19 else codes[i]
    for i in range(len(pairs)):
        pairs[i] = padded[i] << 21 | padded[i + 1]
    return padded[1:-1], pairs


@kernel
def _row(keys: NDArray[np.int64], key: int) -> int:
    low, high = 0, len(keys)
    while low < high:
        middle = (low + high) // 2
        if keys[middle] < key:
            low = middle + 1
        else:
            high = middle
    return low + RESERVED if low < len(keys) and keys[low] == key else UNKNOWN


@kernel
def _character_ids(
    singles: NDArray[np.int64],
    pairs: NDArray[np.int64],
    known_singles: NDArray[np.int64],
    known_pairs: NDArray[np.int64],
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    ids = np.full(len(singles) + 2, EDGE, np.int64)
    bigrams = np.full((len(singles) + 2, 2), EDGE, np.int64)
    for i in range(len(singles)):
        ids[i + 1] = _row(known_singles, singles[i])
    for i in range(len(pairs)):
        bigrams[i, 1] = bigrams[i + 1, 0] = _row(known_pairs, pairs[i])
    return ids, bigrams


@kernel
def _raise_flags(row: NDArray[np.float32], block: int, bits: int, count: int) -> None:
    for bit in range(count):
        if bits >> bit & 1:
            row[block + bit] = 1


@kernel
def _character_flags(
    scripts: NDArray[np.uint8], matches: NDArray[np.int32], class_flags: NDArray[np.int64]
) -> NDArray[np.float32]:
    flags = np.zeros((len(scripts) + 2, CHARACTER_FLAGS), np.float32)
    for i in range(len(scripts)):
        flags[i + 1, _SCRIPT + scripts[i]] = 1
    for m in range(len(matches)):
        first, last, bits = matches[m, 0] + 1, matches[m, 1], class_flags[matches[m, 2]]
        length = _BY_LENGTH + min(last - first - 1, _LENGTHS - 1)
        for i in range(first, last + 1):
            if first == last:
                block, count = _ALONE, _ENTRY_FLAGS
            elif i == last:
                block, count = _ENDS, _ENTRY_FLAGS
                flags[i, length] = 1
            elif i == first:
                block, count = _STARTS, _KIND_FLAGS
                flags[i, length + _LENGTHS] = 1
            else:
                block, count = _WITHIN, _KIND_FLAGS
                flags[i, length + 2 * _LENGTHS] = 1
            _raise_flags(flags[i], block, bits, count)
    return flags


@kernel
def _word_flags(
    lengths: NDArray[np.int64], matches: NDArray[np.int32], class_flags: NDArray[np.int64]
) -> tuple[NDArray[np.int64], NDArray[np.float32]]:
    ends = np.zeros((len(lengths) + 2, 2), np.int64)
    flags = np.zeros((len(lengths) + 2, WORD_FLAGS), np.float32)
    m, start = 0, 0
    for w in range(len(lengths)):
        end = start + lengths[w]
        ends[w + 1, 0], ends[w + 1, 1] = start + 1, end
        flags[w + 1, 2 * _ENTRY_FLAGS + min(lengths[w], _WORD_LENGTHS) - 1] = 1
        has_ending = False
        while m < len(matches) and matches[m, 0] < end:  # matches come in order of their starts
            if matches[m, 1] == end and not has_ending:
                has_ending = matches[m, 0] > start
                block = _ENTRY_FLAGS if has_ending else 0
                _raise_flags(flags[w + 1], block, class_flags[matches[m, 2]], _ENTRY_FLAGS)
            m += 1
        start = end
    ends[-1, 0] = ends[-1, 1] = start + 1
    return ends, flags
