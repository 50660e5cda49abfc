"""Where a tree's nodes stand when it is drawn from the top down, with its words in one line."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from wcwidth import wcswidth

from kozue_grammars.tree import Tree

# Controls, marks that reverse the text after them, and what XML and UTF-8 cannot hold.
_UNDRAWABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


@dataclass(slots=True)
class Place:
    """A node and the strip, `width` wide from `left`, that holds it and all that is below it."""

    node: Tree
    depth: int
    children: list["Place"] = field(default_factory=list)
    left: int = 0
    width: int = 0
    centre: int = 0


def lay_out(tree: Tree, measure: Callable[[Tree], int], gap: int) -> list[Place]:
    """Return every node's place, level by level. `measure` gives the width of a node's own text."""
    places = [Place(tree, 0)]
    for place in places:
        place.children = [Place(child, place.depth + 1) for child in place.node.children]
        places.extend(place.children)

    def row_width(place: Place) -> int:
        return sum(child.width + gap for child in place.children) - gap

    for place in reversed(places):
        place.width = max(measure(place.node), row_width(place), 1)
    for place in places:
        place.centre = place.left + (place.width - 1) // 2
        left = start_of(row_width(place), place.centre)
        for child in place.children:
            child.left = left
            left += child.width + gap
    for place in reversed(places):
        if not place.children:
            continue
        middle = (place.children[0].centre + place.children[-1].centre) // 2
        own = max(measure(place.node), 1)
        start = min(max(start_of(own, middle), place.left), place.left + place.width - own)
        place.centre = start + (own - 1) // 2
    return places


def start_of(width: int, centre: int) -> int:
    return centre - (width - 1) // 2


def drawable(text: str) -> str:
    return _UNDRAWABLE.sub("\ufffd", text)


def columns(text: str) -> int:
    """Return how many terminal columns a text fills: two for a wide character."""
    return int(wcswidth(drawable(text)))
