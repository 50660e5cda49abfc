"""What a guide learns from a sentence: a tree's certainties, or a teacher's probabilities."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from kozue.guide.network import Floats
from kozue.guide.shape import LEVELS, NO_PHRASE, RARE_PHRASE
from kozue.storage import arrays
from kozue.training.guide.inventory import Outputs
from kozue_grammars.tree import Tree
from kozue_segmenter.folding import fold_word


class Annotation(NamedTuple):
    """Each row of the last four arrays ends with its probability. What has no row has none."""

    words: Sequence[str]  # folded
    boundaries: Floats  # [position]: the probability that a word ends there
    tags: Floats  # rows of a word and a tag
    spans: Floats  # rows of a start and an end
    links: Floats  # rows of a daughter's end and her mother's
    labels: Floats  # rows of a row of `spans`, a level and a label

    @property
    def text(self) -> str:
        return "".join(self.words)


@lru_cache(1 << 16)
def spelling(word: str) -> str:
    return fold_word(word) or "\ufffd"


def annotate(tree: Tree, outputs: Outputs) -> Annotation:
    leaves = tree.leaves()
    words = [spelling(leaf.word) for leaf in leaves]
    ends = np.cumsum([0, *map(len, words)])
    boundaries = np.zeros(ends[-1] + 1, np.float32)
    boundaries[ends] = 1
    known = outputs.tag_columns
    tags = [(word, known[leaf.label]) for word, leaf in enumerate(leaves) if leaf.label in known]
    chains: dict[tuple[int, int], list[int]] = defaultdict(list)
    mother_end = dict.fromkeys(range(1, len(words)), len(words))
    for node, start, end in reversed(list(tree.spans())[:-1]):
        chains[start, end].insert(0, outputs.label_columns.get(node.label, RARE_PHRASE))
        mother_end.update(dict.fromkeys(range(start + 1, end), end))
    labels = [
        (row, level, label)
        for row, chain in enumerate(chains.values())
        for level, label in enumerate((chain + [NO_PHRASE] * LEVELS)[:LEVELS])
    ]
    return Annotation(
        words,
        boundaries,
        _certain(tags, 2),
        _certain(list(chains), 2),
        _certain(list(mother_end.items()), 2),
        _certain(labels, 3),
    )


def _certain(rows: Sequence[tuple[int, ...]], width: int) -> Floats:
    return np.array([(*row, 1) for row in rows], np.float32).reshape(-1, width + 1)


def pack(annotations: Sequence[Annotation]) -> bytes:
    tables: arrays.Arrays = {"words": arrays.from_json([a.words for a in annotations])}
    for name in Annotation._fields[1:]:
        column = [getattr(annotation, name) for annotation in annotations]
        tables[name] = np.concatenate(column)
        tables[f"{name}.ends"] = np.cumsum([len(rows) for rows in column])
    return arrays.pack(tables, compress=False)


def unpack(data: bytes) -> list[Annotation]:
    tables = arrays.unpack(data)
    columns = [np.split(tables[n], tables[f"{n}.ends"][:-1]) for n in Annotation._fields[1:]]
    return list(map(Annotation, arrays.to_json(tables["words"]), *columns))
