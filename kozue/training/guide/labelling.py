"""A teacher's probabilities for raw sentences: the model-labelled text that students learn from."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import chain, pairwise

import numpy as np
import torch

from kozue.guide.network import Floats, Guide, Segmented, Text, WordScores
from kozue.guide.shape import NAMED_PHRASES
from kozue.training.guide.annotations import Annotation
from kozue.training.guide.inventory import Outputs
from kozue_segmenter.folding import ALWAYS, FREE, Folded, fold
from kozue_segmenter.plain_forms import plain_forms
from kozue_segmenter.wordlist import WordList

_BATCH_CHARACTERS = 600
_LEAST = 0.003  # a smaller probability is not kept


def label(
    teacher: Guide, texts: Sequence[str], outputs: Outputs, wordlist: WordList | None
) -> Iterator[Annotation]:
    """Yield the sentences, shortest first. `outputs` must have the teacher's tags and labels."""
    tags = np.array([outputs.tag_columns[tag] for tag in teacher.tags])
    labels = np.array([*range(NAMED_PHRASES), *(outputs.label_columns[n] for n in teacher.labels)])
    plain = [plain_forms(fold(text), (), wordlist, ())[0] for text in texts]
    batches = _batches([folded for folded in plain if folded.text])
    threads = torch.get_num_threads()
    pool = ThreadPoolExecutor(threads, initializer=torch.set_num_threads, initargs=(1,))
    try:
        for found in chain.from_iterable(pool.map(partial(_annotations, teacher), batches)):
            found.tags[:, 1] = tags[found.tags[:, 1].astype(int)]
            found.labels[:, 2] = labels[found.labels[:, 2].astype(int)]
            yield found
    finally:
        pool.shutdown(cancel_futures=True)
        torch.set_num_threads(threads)


def _batches(sentences: list[Folded]) -> Iterator[list[Folded]]:
    batch: list[Folded] = []
    for folded in sorted(sentences, key=lambda each: len(each.text)):
        if len(batch) * len(folded.text) > _BATCH_CHARACTERS:
            yield batch
            batch = []
        batch.append(folded)
    if batch:
        yield batch


def _annotations(teacher: Guide, batch: list[Folded]) -> list[Annotation]:
    texts = [folded.text for folded in batch]
    contexts = teacher.encode(texts) if teacher.encode else [None] * len(texts)
    characters = teacher.read_characters(list(map(Text, texts, contexts)))
    boundaries, sentences = [], []
    for folded, read in zip(batch, characters, strict=True):
        chances = (1 + np.tanh(read.boundaries / 2)) / 2
        gaps = np.where(folded.cuts == FREE, chances, folded.cuts == ALWAYS).astype(np.float32)
        words = [folded.text[start:end] for start, end in pairwise(np.flatnonzero(gaps > 0.5))]
        boundaries.append(gaps)
        sentences.append(Segmented(words, read))
    found = zip(sentences, boundaries, teacher.read_words(sentences), strict=True)
    return [_annotation(teacher, each.words, gaps, scores) for each, gaps, scores in found]


def _annotation(
    teacher: Guide, words: Sequence[str], boundaries: Floats, scores: WordScores
) -> Annotation:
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
