"""Cross-entropy on boundaries, tags and labels, and a loss over whole bracketings."""

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from kozue.guide.brackets import marginals
from kozue.training.guide.examples import PADDING, Batch, Targets
from kozue.training.guide.network import Network


def losses(network: Network, batch: Batch, early_tags: float) -> tuple[Tensor, float]:
    """Return a tensor with the loss's gradient, and the loss."""
    characters, boundaries = network.read_characters(batch)
    early, words = network.read_words(batch, characters)
    wanted = torch.from_numpy(batch.boundaries)
    known = wanted != PADDING
    local = 2 * functional.binary_cross_entropy_with_logits(
        boundaries[known], wanted[known], reduction="sum"
    )
    local = local + _cross_entropy(network.tags(words), batch.tags)
    local = local + early_tags * _cross_entropy(network.early_tags(early), batch.tags)
    labels = network.score_labels(words, torch.from_numpy(batch.spans.places))
    local = local + _cross_entropy(labels, batch.labels)
    surrogate, loss = _bracket_loss(*network.score_brackets(words), batch)
    return local + surrogate, local.item() + loss


def _cross_entropy(scores: Tensor, targets: Targets) -> Tensor:
    chosen = scores.float().log_softmax(-1)[tuple(torch.from_numpy(targets.places).T)]
    return -(chosen * torch.from_numpy(targets.chances)).sum()


def _bracket_loss(spans: Tensor, links: Tensor, batch: Batch) -> tuple[Tensor, float]:
    """The loss over whole trees. Its gradient is each part's probability less the wanted one."""
    tables = spans.detach().numpy(), links.detach().numpy()
    gradients = np.zeros_like(tables[0]), np.zeros_like(tables[1])
    loss = 0.0
    for sentence, length in enumerate(batch.lengths):
        part = np.s_[sentence, : length + 1, : length + 1]
        total, gradients[0][part], gradients[1][part] = marginals(
            tables[0][part].copy(), tables[1][part].copy()
        )
        loss += total
    for table, gradient, wanted in zip(tables, gradients, (batch.spans, batch.links), strict=True):
        places = tuple(wanted.places.T)
        gradient[places] -= wanted.chances
        loss -= float(table[places] @ wanted.chances)
    surrogate = spans * torch.from_numpy(gradients[0]) + links * torch.from_numpy(gradients[1])
    return surrogate.sum(), loss
