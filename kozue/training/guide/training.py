"""Training a model's guide, with checkpoints. This needs PyTorch."""

from __future__ import annotations

import hashlib
import math
import time
from collections.abc import Sequence
from pathlib import Path

from kozue.commands.progress import progress
from kozue.guide.weights import Weights, quantise
from kozue.model import GUIDE, WORDLIST, Model
from kozue.training.guide.examples import Corpus
from kozue.training.guide.fitting import Fitting
from kozue.training.guide.network import Sizes
from kozue_grammars.tree import Tree

EPOCHS = 22
_FEWEST_STEPS = 300  # a small treebank gets more epochs, to make up this many
_CHECKPOINT_SECONDS = 20


def checkpoint_path(folder: Path, model: Model, trees: Sequence[Tree], epochs: int | None) -> Path:
    """Name a checkpoint after all that it depends on, so that only the same run resumes it."""
    digest = hashlib.sha256(model.files.get(WORDLIST, b"") + repr((epochs, Sizes())).encode())
    for tree in trees:
        digest.update(tree.bracket().encode())
    return folder / f".checkpoint-{digest.hexdigest()[:12]}.pt"


def with_guide(model: Model, trees: Sequence[Tree], checkpoint: Path, epochs: int | None) -> Model:
    """Return the model with a guide trained on the trees, going on from the checkpoint if any."""
    corpus = Corpus(trees, model.wordlist)
    epochs = epochs or max(EPOCHS, math.ceil(_FEWEST_STEPS / corpus.batches()))
    fitting = Fitting(corpus, epochs, Sizes())
    if checkpoint.exists():
        fitting.resume(checkpoint)
    checkpoint.parent.mkdir(parents=True, exist_ok=True)
    saved = time.monotonic()
    left = (epochs - fitting.epoch) * len(corpus)
    with progress(total=left, unit="sentences", description="training the guide") as bar:
        while fitting.epoch < epochs:
            for sentences, loss in fitting.run_epoch():
                bar.set_postfix_str(f"epoch {fitting.epoch + 1}/{epochs}, loss {loss:.2f}", False)
                bar.update(sentences)
            if time.monotonic() - saved > _CHECKPOINT_SECONDS:
                fitting.save(checkpoint)
                saved = time.monotonic()
    tensors = quantise(fitting.weights())
    weights = Weights(corpus.alphabet, corpus.tags, corpus.labels, corpus.rare_labels, tensors)
    return model.with_files({GUIDE: weights.encode()})
