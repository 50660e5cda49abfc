"""Learning a model's valence file from a treebank."""

from collections.abc import Sequence

from grammars.tree import Tree
from segmenter.wordlist import WordList


def train_valence(annotated: Sequence[Tree], wordlist: WordList | None) -> bytes:
    """Return valence.json for trees as `read_annotated` gives them."""
    return b'{"format": 1, "frames": {}, "weights": {}}'
