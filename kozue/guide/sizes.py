"""The guide's sizes: the file that holds each, and how it is loaded."""

from __future__ import annotations

from kozue.errors import import_extra
from kozue.guide.network import Guide
from kozue.guide.shape import FILES, LARGE, SIZES
from kozue.guide.weights import Weights
from kozue.storage.arrays import require
from kozue_segmenter.wordlist import WordList

__all__ = ["FILES", "SIZES", "check_guide", "load_guide", "require_large_extra"]


def load_guide(size: str, data: bytes, wordlist: WordList | None) -> Guide:
    """Return a guide that is ready to run. `large` may have to download its encoder first."""
    weights = _decode(size, data)
    if size != LARGE:
        return Guide(weights, wordlist)
    require_large_extra("the large guide")
    from kozue.guide.encoder import Encoder

    return Guide(weights, wordlist, Encoder.serving(weights).read)


def check_guide(size: str, data: bytes) -> None:
    """Raise an error if a guide's file is damaged. This needs no extra and downloads nothing."""
    _decode(size, data)


def require_large_extra(feature: str) -> None:
    for module in ("torch", "tokenizers", "safetensors", "huggingface_hub"):
        import_extra(module, "large", feature)


def _decode(size: str, data: bytes) -> Weights:
    weights = Weights.decode(data)
    require(
        (weights.adapters is not None) == (size == LARGE),
        "it has no adapters" if size == LARGE else "only the large guide may use an encoder",
    )
    return weights
