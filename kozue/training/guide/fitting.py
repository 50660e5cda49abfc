"""The guide's training loop: losses, schedule, weight averaging and checkpoints."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor
from torch.nn import functional
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

from kozue.guide.brackets import marginals
from kozue.training.guide.examples import IGNORED, Batch, Corpus
from kozue.training.guide.network import Network, Sizes

_LEARNING_RATE = 3e-3
_WARM_UP_STEPS = 150
# Dropout, weight decay and the share of sentences with grafts: light while the network learns
# fast, heavier once it would memorise.
_EARLY_RESTRAINT, _LATE_RESTRAINT = (0.25, 0.05, 0.0), (0.3, 0.12, 0.7)
_EARLY_SHARE = 0.45
_AVERAGE_EVERY = 8  # steps
_AVERAGE_DECAY = 0.98
_STEPS_TO_AVERAGE = 4000
_LOSS_WORDS = 1000  # losses are sums over a batch, divided by this


class Fitting:
    """A network in training, and the averages of its weights. The wider average is kept."""

    def __init__(self, corpus: Corpus, epochs: int, sizes: Sizes) -> None:
        torch.manual_seed(0)
        torch.set_flush_denormal(True)
        self.corpus, self.epochs = corpus, epochs
        self.epoch = self.steps = 0
        self.network = Network(corpus.alphabet, len(corpus.tags), len(corpus.labels), sizes)
        blend = get_ema_multi_avg_fn(_AVERAGE_DECAY)  # type: ignore[no-untyped-call]
        self.average = AveragedModel(self.network, multi_avg_fn=blend)
        self.late_average = AveragedModel(self.network)  # of `average`, after each late epoch
        self.optimiser = torch.optim.AdamW(self.network.parameters(), betas=(0.9, 0.98), fused=True)
        # Without the CPU's own bfloat16 instructions, a bfloat16 LSTM is slow or fails.
        self._bfloat16 = bool(torch.cpu._is_avx512_bf16_supported())

    def run_epoch(self) -> Iterator[tuple[int, float]]:
        """Train for one epoch, yielding each batch's number of sentences and its loss."""
        torch.manual_seed(self.epoch)
        self.network.train()
        is_late = self.epoch >= _EARLY_SHARE * self.epochs
        self.network.dropout, decay, grafted = _LATE_RESTRAINT if is_late else _EARLY_RESTRAINT
        self.optimiser.param_groups[0]["weight_decay"] = decay
        seen = 0
        for batch in self.corpus.epoch(np.random.default_rng(self.epoch), grafted):
            progress = (self.epoch + seen / len(self.corpus)) / self.epochs
            rate = min(1, (self.steps + 1) / _WARM_UP_STEPS) * min(1, (1 - progress) / 0.7)
            self.optimiser.param_groups[0]["lr"] = _LEARNING_RATE * rate
            with torch.autocast("cpu", torch.bfloat16, enabled=self._bfloat16):
                surrogate, loss = _losses(self.network, batch)
            self.optimiser.zero_grad()
            (surrogate / _LOSS_WORDS).backward()  # type: ignore[no-untyped-call]
            torch.nn.utils.clip_grad_norm_(self.network.parameters(), 1.0, foreach=True)
            self.optimiser.step()
            self.steps += 1
            if self.steps % _AVERAGE_EVERY == 1:
                self.average.update_parameters(self.network)
            seen += len(batch.lengths)
            yield len(batch.lengths), loss / sum(batch.lengths)
        if is_late:
            self.late_average.update_parameters(self.average.module)
        self.epoch += 1

    def weights(self) -> dict[str, NDArray[np.float32]]:
        """Return the averaged weights, or the last ones after a run too short to average."""
        is_long = self.steps > _STEPS_TO_AVERAGE and self.late_average.n_averaged > 0
        source = self.late_average.module if is_long else self.network
        tensors = source.state_dict().items()
        return {name: t.numpy() for name, t in tensors if not name.startswith("early_tags")}

    def save(self, path: Path) -> None:
        parts = {name: getattr(self, name).state_dict() for name in _STATEFUL}
        partial = path.with_suffix(".partial")
        torch.save(parts | {"epoch": self.epoch, "steps": self.steps}, partial)
        partial.replace(path)

    def resume(self, path: Path) -> None:
        state = torch.load(path, weights_only=True)
        for name in _STATEFUL:
            getattr(self, name).load_state_dict(state[name])
        self.epoch, self.steps = state["epoch"], state["steps"]


_STATEFUL = ("network", "average", "late_average", "optimiser")


def _losses(network: Network, batch: Batch) -> tuple[Tensor, float]:
    """Return a tensor with the loss's gradient, and the loss."""
    gold = {name: torch.from_numpy(array) for name, array in batch.arrays._asdict().items()}
    characters, boundaries = network.read_characters(
        gold["characters"], gold["bigrams"], gold["character_flags"].float()
    )
    early, words = network.read_words(characters, gold["words"], gold["ends"], gold["word_flags"])
    known = gold["boundaries"] != IGNORED
    local = 2 * functional.binary_cross_entropy_with_logits(
        boundaries[known], gold["boundaries"][known].float(), reduction="sum"
    )
    local = local + _cross_entropy(network.tags(words), gold["tags"])
    local = local + 0.3 * _cross_entropy(network.early_tags(early), gold["tags"])
    labels = network.score_labels(words, gold["spans"][:, :3])
    local = local + _cross_entropy(labels, gold["spans"][:, 3:])
    surrogate, loss = _bracket_loss(*network.score_brackets(words), batch)
    return local + surrogate, local.item() + loss


def _cross_entropy(scores: Tensor, gold: Tensor) -> Tensor:
    return functional.cross_entropy(scores.flatten(0, 1).float(), gold.flatten(), reduction="sum")


def _bracket_loss(spans: Tensor, links: Tensor, batch: Batch) -> tuple[Tensor, float]:
    """The loss over whole trees. Its gradient is each part's probability less its gold count."""
    tables = spans.detach().numpy(), links.detach().numpy()
    gradients = np.zeros_like(tables[0]), np.zeros_like(tables[1])
    loss = 0.0
    for sentence, length in enumerate(batch.lengths):
        part = np.s_[sentence, : length + 1, : length + 1]
        total, gradients[0][part], gradients[1][part] = marginals(
            tables[0][part].copy(), tables[1][part].copy()
        )
        loss += total
    for table, gradient, rows in zip(
        tables, gradients, (batch.arrays.spans, batch.arrays.links), strict=True
    ):
        gold = tuple(rows[:, :3].T)
        gradient[gold] -= 1
        loss -= float(table[gold].sum())
    surrogate = spans * torch.from_numpy(gradients[0]) + links * torch.from_numpy(gradients[1])
    return surrogate.sum(), loss
