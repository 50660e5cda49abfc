"""Raw Japanese in, phrase-structure trees out."""

from __future__ import annotations

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

from kozue.errors import InputError, KozueError, LimitError, ModelError, SourceError

if TYPE_CHECKING:
    from kozue.model import Model
    from kozue.parser import Parser
    from kozue.sentence import Segmentation, Sentence

__all__ = [
    "InputError",
    "KozueError",
    "LimitError",
    "Model",
    "ModelError",
    "Parser",
    "Segmentation",
    "Sentence",
    "SourceError",
    "parse",
]

# Imported on first use, so that `kozue --help` and the service's master process load no compiler.
_HOMES = {"Model": "model", "Parser": "parser", "Segmentation": "sentence", "Sentence": "sentence"}


def parse(text: str, n_best: int | None = None) -> list[Sentence]:
    """Split a text into sentences and parse each with the default model."""
    return _default_parser().parse(text, n_best)


@cache
def _default_parser() -> Parser:
    from kozue.parser import Parser

    return Parser()


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'kozue' has no attribute {name!r}")
    return getattr(import_module(f"kozue.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
