"""New trees from old, by swapping in words and phrases that stood in the same surroundings.

After Shi, Livescu and Gimpel (2021), "Substructure Substitution". A network that sees each
sentence many times learns it by heart unless the sentence keeps changing.
"""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from kozue_grammars.tree import Tree

_CHANCE = 0.2  # of replacing each node that may be
_CONTENT_TAGS = ("N", "NPR", "NUM", "VB", "ADJI", "ADJN", "ADV")

# A node's label, its mother's, its number of daughters, and the word after it.
_Place = tuple[str, str, int, str]


class Grafts:
    def __init__(self, trees: Iterable[Tree]) -> None:
        self._stock: dict[_Place, list[Tree]] = defaultdict(list)
        for node in (node for tree in trees for node in tree.nodes()):
            for child, place in zip(node.children, _places(node), strict=True):
                if place:
                    self._stock[place].append(child)

    def graft(self, tree: Tree, random: np.random.Generator) -> Tree:
        children = []
        for child, place in zip(tree.children, _places(tree), strict=True):
            if place and random.random() < _CHANCE:
                stock = self._stock[place]
                children.append(stock[int(random.random() * len(stock))])
            else:
                children.append(child if child.is_leaf else self.graft(child, random))
        return Tree(tree.label, tuple(children))


def _places(mother: Tree) -> list[_Place | None]:
    """Content words and noun phrases may be replaced; clauses, whose shape is the lesson, not."""
    after = [child.word or child.label for child in mother.children[1:]]
    return [
        (child.label, mother.label, len(child.children), following)
        if (child.label in _CONTENT_TAGS if child.is_leaf else child.label.startswith("NP"))
        else None
        for child, following in zip(mother.children, [*after, ""], strict=False)
    ]
