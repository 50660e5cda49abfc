"""A teacher's probabilities for raw sentences: the model-labelled text that students learn from."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from kozue.guide.network import Floats, Guide
from kozue.guide.shape import NAMED_PHRASES
from kozue.training.guide.annotations import Annotation
from kozue.training.guide.inventory import Outputs
from kozue_segmenter.folding import ALWAYS, FREE, Folded, fold
from kozue_segmenter.plain_forms import plain_forms
from kozue_segmenter.wordlist import WordList

_BATCH_CHARACTERS = 1500
_LEAST = 0.003  # a smaller probability is not kept


def label(
    teacher: Guide, texts: Sequence[str], outputs: Outputs, wordlist: WordList | None
) -> Iterator[Annotation]:
    """Yield the sentences, shortest first. `outputs` must have the teacher's tags and labels."""
    tags = np.array([outputs.tag_columns[tag] for tag in teacher.tags])
    labels = np.array([*range(NAMED_PHRASES), *(outputs.label_columns[n] for n in teacher.labels)])
    plain = [plain_forms(fold(text), (), wordlist, ())[0] for text in texts]
    for batch in _batches([folded for folded in plain if folded.text]):
        contexts = teacher.encode([folded.text for folded in batch]) if teacher.encode else None
        for place, folded in enumerate(batch):
            found = _annotation(teacher, folded, contexts[place] if contexts else None)
            found.tags[:, 1] = tags[found.tags[:, 1].astype(int)]
            found.labels[:, 2] = labels[found.labels[:, 2].astype(int)]
            yield found


def _batches(sentences: list[Folded]) -> Iterator[list[Folded]]:
    batch: list[Folded] = []
    for folded in sorted(sentences, key=lambda each: len(each.text)):
        if len(batch) * len(folded.text) > _BATCH_CHARACTERS:
            yield batch
            batch = []
        batch.append(folded)
    if batch:
        yield batch


def _annotation(teacher: Guide, folded: Folded, context: Floats | None) -> Annotation:
    characters = teacher.read_characters(teacher.featuriser.characters(folded.text), context)
    chances = (1 + np.tanh(characters.boundaries / 2)) / 2
    boundaries = np.where(folded.cuts == FREE, chances, folded.cuts == ALWAYS).astype(np.float32)
    words = [folded.text[start:end] for start, end in pairwise(np.flatnonzero(boundaries > 0.5))]
    scores = teacher.read_words(words, characters)
    spans = _rows(scores.brackets)
    labels = np.zeros((0, 1, 1), np.float32)
    if len(spans):
        labels = teacher.read_spans(scores, *spans[:, :2].astype(np.intp).T)
    # Each word boundary has exactly one link, so those that are kept must still sum to 1.
    links = np.where(scores.links > _LEAST, scores.links, 0)
    links /= links.sum(1, keepdims=True).clip(_LEAST)
    return Annotation(
        words,
        boundaries,
        _rows(np.exp(scores.tags)),
        spans,
        _rows(links),
        _rows(labels * spans[:, 2, None, None]),
    )


def _rows(chances: Floats) -> Floats:
    is_kept = chances > _LEAST
    return np.column_stack([np.argwhere(is_kept), chances[is_kept]]).astype(np.float32)
