"""Trees as the arrays that the guide learns from, with the noise that keeps it general."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kozue.guide.features import RESERVED, UNKNOWN, Alphabet, Featuriser, keys_of
from kozue.guide.shape import LEVELS, NAMED_PHRASES, NO_PHRASE, RARE_PHRASE
from kozue.training.guide.grafting import Grafts
from kozue_grammars.tree import Tree
from kozue_segmenter.folding import fold_word
from kozue_segmenter.scripts import code_points
from kozue_segmenter.wordlist import WordList

IGNORED = -100  # PyTorch's mark for a padded target
_BATCH_WORDS = 1200
_RETYPED = 0.08  # the share of sentences that each epoch sees with other punctuation
_RARE_LABEL = 1e-5  # labels with less than this share of phrases are one class


class Example(NamedTuple):
    characters: NDArray[np.int64]
    bigrams: NDArray[np.int64]
    character_flags: NDArray[np.bool_]
    boundaries: NDArray[np.int64]  # 1 after a word's last character, 0 within a word
    words: NDArray[np.int64]
    ends: NDArray[np.int64]
    word_flags: NDArray[np.bool_]
    tags: NDArray[np.int64]
    spans: NDArray[np.int64]  # rows of start, end, and a label for each level
    links: NDArray[np.int64]  # rows of a daughter's end and its mother's


@dataclass(frozen=True, slots=True)
class Batch:
    """An `Example` whose arrays are padded and stacked; rows of spans and links gain a sentence."""

    arrays: Example
    lengths: list[int]  # in words


class Corpus:
    """A treebank's alphabet, tags and labels, and its trees as examples."""

    def __init__(self, trees: Sequence[Tree], wordlist: WordList | None) -> None:
        self._trees, self._grafts = trees, Grafts(trees)
        leaves = [leaf for tree in trees for leaf in tree.leaves()]
        self._folded = {word: fold_word(word) for word in {leaf.word for leaf in leaves}}
        keys = [keys_of(code_points("".join(self._spell(tree)))) for tree in trees]
        characters, character_counts = _repeated(np.concatenate([key[0] for key in keys]))
        bigrams, bigram_counts = _repeated(np.concatenate([key[1] for key in keys]))
        words, word_counts = _repeated(
            np.array([self._folded[leaf.word] for leaf in leaves], object)
        )
        self.alphabet = Alphabet(characters, bigrams, words.tolist())
        # An id seen c times is hidden with probability a / (a + c), as new text lacks such ids.
        self._hiding = {
            "characters": 0.03 + 0.5 / (0.5 + character_counts),
            "bigrams": 0.1 + 2.5 / (2.5 + bigram_counts),
            "words": 0.1 + 2.5 / (2.5 + word_counts),
        }
        self.tags = sorted({leaf.label for leaf in leaves})
        labels = Counter(node.label for t in trees for node, _, _ in t.spans() if node is not t)
        self.labels = sorted(name for name, n in labels.items() if n > _RARE_LABEL * labels.total())
        self.rare_labels = sorted(labels.keys() - set(self.labels))
        self._tag_ids = {tag: i for i, tag in enumerate(self.tags)}
        self._label_ids = {label: i for i, label in enumerate(self.labels, NAMED_PHRASES)}
        self._featuriser = Featuriser(self.alphabet, wordlist)
        self._examples = [self.example(tree) for tree in trees]

    def __len__(self) -> int:
        return len(self._trees)

    def batches(self) -> int:
        return len(group_by_length(self._examples))

    def example(self, tree: Tree) -> Example:
        spellings = self._spell(tree)
        characters = self._featuriser.characters("".join(spellings))
        words = self._featuriser.words(spellings, characters)
        boundaries = np.zeros(len(characters.ids) - 1, np.int64)
        boundaries[words.ends[:-1, 1]] = 1
        tags = np.array([self._tag_ids.get(leaf.label, IGNORED) for leaf in tree.leaves()])
        chains: dict[tuple[int, int], list[int]] = defaultdict(list)
        mother_end = dict.fromkeys(range(1, len(tags)), len(tags))
        for node, start, end in reversed(list(tree.spans())[:-1]):
            chains[start, end].insert(0, self._label_ids.get(node.label, RARE_PHRASE))
            mother_end.update(dict.fromkeys(range(start + 1, end), end))
        spans = [
            (*span, *(chain + [NO_PHRASE] * LEVELS)[:LEVELS]) for span, chain in chains.items()
        ]
        return Example(
            characters.ids,
            characters.bigrams,
            characters.flags.astype(bool),
            boundaries,
            words.ids,
            words.ends,
            words.flags.astype(bool),
            tags,
            np.array(spans, np.int64).reshape(-1, 2 + LEVELS),
            np.array(list(mother_end.items()), np.int64).reshape(-1, 2),
        )

    def epoch(self, random: np.random.Generator, grafted: float) -> Iterator[Batch]:
        """Yield every sentence once, in batches of like length, and this share with grafts."""
        examples = []
        for tree, example in zip(self._trees, self._examples, strict=True):
            changed = self._grafts.graft(tree, random) if random.random() < grafted else tree
            changed = _retype(changed, random) if random.random() < _RETYPED else changed
            examples.append(example if changed is tree else self.example(changed))
        random.shuffle(examples)
        groups = group_by_length(examples)
        for index in random.permutation(len(groups)):
            batch = stack(groups[index])
            for name, chance in self._hiding.items():
                ids = getattr(batch.arrays, name)
                hidden = random.random(ids.shape) < chance[np.maximum(ids - RESERVED, 0)]
                ids[hidden & (ids >= RESERVED)] = UNKNOWN
            yield batch

    def _spell(self, tree: Tree) -> list[str]:
        return [self._folded.get(word) or fold_word(word) or "\ufffd" for word in tree.words()]


def group_by_length(examples: Sequence[Example]) -> list[list[Example]]:
    groups: list[list[Example]] = [[]]
    for example in sorted(examples, key=lambda e: (len(e.words) // 2, len(e.characters) // 6)):
        if len(groups[-1]) * len(example.words) > _BATCH_WORDS:
            groups.append([])
        groups[-1].append(example)
    return groups


def stack(examples: Sequence[Example]) -> Batch:
    arrays: list[Any] = []
    for name, column in zip(Example._fields, zip(*examples, strict=True), strict=True):
        if name in ("spans", "links"):
            sentence = np.repeat(np.arange(len(column)), [len(rows) for rows in column])
            arrays.append(np.column_stack([sentence, np.concatenate(column)]))
            continue
        shape = (len(column), max(map(len, column)), *column[0].shape[1:])
        padded = np.full(shape, IGNORED if name in ("boundaries", "tags") else 0, column[0].dtype)
        for row, values in zip(padded, column, strict=True):
            row[: len(values)] = values
        arrays.append(padded)
    return Batch(Example(*arrays), [len(example.tags) for example in examples])


def _repeated(items: NDArray[Any]) -> tuple[NDArray[Any], NDArray[np.int64]]:
    """Return the sorted items that occur more than once, and their counts with a spare last row."""
    distinct, counts = np.unique(items, return_counts=True)
    return distinct[counts > 1], np.append(counts[counts > 1], 1)


def _retype(tree: Tree, random: np.random.Generator) -> Tree:
    """Return a tree as someone might type it: with no commas, or another end mark or none."""
    end = str(random.choice(["", "", "", "！", "。"]))
    marks = {"。": end, "．": end, "、": "、" if random.random() < 0.6 else ""}

    def rewrite(node: Tree) -> list[Tree]:
        if node.is_leaf:
            word = marks.get(node.word, node.word)
            return [Tree(node.label, word=word)] if word else []
        children = tuple(new for child in node.children for new in rewrite(child))
        return [Tree(node.label, children)] if children else []

    return (rewrite(tree) or [tree])[0]
