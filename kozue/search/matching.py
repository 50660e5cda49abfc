"""A pattern's matches in a tree."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from kozue.errors import import_extra
from kozue.search.syntax import PatternError, compile_pattern
from kozue_grammars.tree import NULL_ELEMENTS, Tree


class Match(NamedTuple):
    node: Tree  # for a word, the leaf that holds it
    first: int  # in words, of which a null element has none
    stop: int


class Pattern:
    def __init__(self, text: str) -> None:
        self._text, self._test = text, compile_pattern(text)
        self.names_null = any(null in text.replace("\\", "") for null in NULL_ELEMENTS)

    def matches(self, tree: Tree) -> Iterator[Match]:
        """Yield each node at which the pattern matches, from the top down and left to right."""
        nodes: list[tuple[Any, Match]] = []
        _parented(tree, 0, nodes)
        try:
            yield from (match for node, match in nodes if self._test(node))
        except TimeoutError:
            cause = "a regular expression takes too long. Simplify it"
        except RecursionError:
            cause = "a macro never stops calling itself"
        except import_extra("nltk.tgrep", "search", "Searching trees").TgrepException as error:
            cause = str(error)
        else:
            return
        raise PatternError(self._text, None, cause)


def _parented(tree: Tree, first: int, nodes: list[Any]) -> tuple[Any, int]:
    """Return a tree as NLTK's, and the word after it. Add its nodes to `nodes`, parents first.

    A word becomes a node with no children. As NLTK's plain string it would know no parent and no
    neighbour, and patterns such as `を . VB` would silently fail.
    """
    place, node_class = len(nodes), _node_class()
    nodes.append(None)
    children, stop = [], first
    for child in tree.children:
        converted, stop = _parented(child, stop, nodes)
        children.append(converted)
    if tree.is_leaf:
        children, stop = [node_class(tree.word, [])], first + (not tree.is_null)
        nodes.append((children[0], Match(tree, first, stop)))
    node = node_class(tree.label, children)
    nodes[place] = node, Match(tree, first, stop)
    return node, stop


@cache
def _node_class() -> Any:
    """Nodes are equal only to themselves, or tgrep would mistake one (N 猫) for another."""
    parented = import_extra("nltk", "search", "Searching trees").ParentedTree
    return type("Node", (parented,), {"__eq__": object.__eq__, "__hash__": object.__hash__})
