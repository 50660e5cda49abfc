"""A tree drawn for the terminal: from the top down if that fits, and otherwise as an outline."""

from collections.abc import Iterable, Iterator

from kozue.drawing.layout import Place, columns, drawable, lay_out, start_of
from kozue_grammars.tree import Tree

SCREEN_WIDTH = 80

_JOINED_ABOVE = {"─": "┴", "┬": "┼", "┌": "├", "┐": "┤"}


def draw(trees: Iterable[tuple[str, Tree]]) -> str:
    """Draw trees one below another, each under its caption."""
    return "\n\n".join(
        f"{caption}\n{_draw(tree)}" if caption else _draw(tree) for caption, tree in trees
    )


def _draw(tree: Tree) -> str:
    places = lay_out(tree, lambda node: max(columns(node.label), columns(node.word)), gap=2)
    return "\n".join(_top_down(places) if places[0].width <= SCREEN_WIDTH else _outline(tree))


def _top_down(places: list[Place]) -> Iterator[str]:
    """Yield two lines a level, labels and branches, then the tags and the words."""
    leaves = [place for place in places if not place.children]
    for depth in range(places[-1].depth):
        phrases = [place for place in places if place.children and place.depth == depth]
        stems = [(leaf.centre, "│") for leaf in leaves if leaf.depth <= depth]
        yield _line(stems + [_centred(place.node.label, place) for place in phrases])
        yield _line(stems + [_branches(place) for place in phrases])
    yield _line([_centred(leaf.node.label, leaf) for leaf in leaves])
    yield _line([_centred(leaf.node.word, leaf) for leaf in leaves])


def _centred(text: str, place: Place) -> tuple[int, str]:
    return start_of(max(columns(text), 1), place.centre), drawable(text)


def _branches(place: Place) -> tuple[int, str]:
    below = {child.centre for child in place.children}
    first, last = min(*below, place.centre), max(*below, place.centre)
    if first == last:
        return first, "│"
    bar = ["┬" if column in below else "─" for column in range(first, last + 1)]
    bar[0], bar[-1] = "┌" if first in below else "└", "┐" if last in below else "┘"
    joint = bar[place.centre - first]
    bar[place.centre - first] = _JOINED_ABOVE.get(joint, joint)
    return first, "".join(bar)


def _line(pieces: list[tuple[int, str]]) -> str:
    line, filled = "", 0
    for column, text in sorted(pieces):
        line += " " * (column - filled) + text
        filled = column + columns(text)
    return line


def _outline(tree: Tree) -> Iterator[str]:
    """Yield a line for each node, or chain of only children, with the words in one column."""
    rows = []
    stack = [(tree, "", "")]
    while stack:
        node, branch, indent = stack.pop()
        labels = [node.label]
        while len(node.children) == 1:
            node = node.children[0]
            labels.append(node.label)
        rows.append((branch + drawable(" ─ ".join(labels)), drawable(node.word)))
        stack.extend((child, indent + "└ ", indent + "  ") for child in node.children[-1:])
        stack.extend((child, indent + "├ ", indent + "│ ") for child in node.children[-2::-1])
    width = max(columns(labels) for labels, word in rows if word)
    for heading, word in rows:
        yield f"{heading} {'┈' * (width - columns(heading) + 1)} {word}" if word else heading
