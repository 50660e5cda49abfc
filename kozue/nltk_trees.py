"""Trees as NLTK's."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Protocol

from kozue.errors import import_extra

if TYPE_CHECKING:
    import nltk


class _Node(Protocol):
    @property
    def label(self) -> str: ...
    @property
    def children(self) -> Sequence[_Node]: ...
    @property
    def text(self) -> str | None: ...


def to_nltk(node: _Node | None) -> nltk.Tree:
    """Return a node as an `nltk.Tree`, with its words as they were typed. None is a bare ROOT."""
    tree = import_extra("nltk", "search", "Making an NLTK tree").Tree

    def convert(node: _Node) -> nltk.Tree:
        if node.children:
            return tree(node.label, [convert(child) for child in node.children])
        return tree(node.label, [getattr(node, "null", None) or node.text])

    return tree("ROOT", []) if node is None else convert(node)
