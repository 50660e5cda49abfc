"""A tree as a figure: one line of black-and-white SVG, with no style sheet, script or id."""

from collections.abc import Iterable
from html import escape

from kozue.drawing.layout import Place, columns, drawable, lay_out
from kozue_grammars.tree import Tree

_FONTS = "'Noto Serif CJK JP','Noto Serif JP','Hiragino Mincho ProN','Yu Mincho',serif"
_LABEL_SIZE, _WORD_SIZE = 12, 16
_MARGIN, _GAP = 12, 12
_LABEL_HEIGHT = 18
_SHORTEST_BRANCH, _TALLEST_BRANCH = 16, 56


def draw(title: str, trees: Iterable[tuple[str, Tree]]) -> str:
    """Draw trees one below another, each under its caption."""
    parts = []
    width, top = 0, _MARGIN
    for caption, tree in trees:
        if caption:
            parts.append(_text(caption, _MARGIN, top + _LABEL_SIZE, ' text-anchor="start"'))
            top += _LABEL_HEIGHT
        places = lay_out(tree, _measure, _GAP)
        drawing, height = _draw(places)
        parts.append(f'<g transform="translate({_MARGIN} {top})">{drawing}</g>')
        width = max(width, places[0].width, _width(caption, _LABEL_SIZE))
        top += height + _MARGIN
    width += 2 * _MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{top}" '
        f'viewBox="0 0 {width} {top}" role="img" xml:lang="ja" font-family="{_FONTS}" '
        f'font-size="{_LABEL_SIZE}" text-anchor="middle">'
        f"<title>{_escaped(' '.join(title.split()))}</title>"
        # Without paper of its own, the figure would vanish in a dark notebook.
        f'<rect width="{width}" height="{top}" fill="#fff"/>{"".join(parts)}</svg>'
    )


def _draw(places: list[Place]) -> tuple[str, int]:
    """Return one tree's elements and their height."""
    tops = _level_tops(places)
    words_top = tops[-1] + _LABEL_HEIGHT + _SHORTEST_BRANCH // 2
    branches, stems, labels, words = [], [], [], []
    for place in places:
        x, top = place.centre, tops[place.depth]
        foot = f"M{x} {top + _LABEL_HEIGHT}"
        labels.append(_text(place.node.label, x, top + _LABEL_SIZE + 1))
        branches += [f"{foot}L{child.centre} {tops[child.depth]}" for child in place.children]
        if not place.children:
            stems.append(f"{foot}V{words_top}")
            words.append((x, _text(place.node.word, x, words_top + _WORD_SIZE + 2)))
    drawing = (
        f'<g fill="none" stroke="#000" stroke-width="0.8" stroke-linecap="round">'
        f'<path d="{"".join(branches)}"/>'
        f'<path d="{"".join(stems)}" stroke="#777" stroke-dasharray="1 3"/></g>{"".join(labels)}'
        f'<g font-size="{_WORD_SIZE}">{"".join(word for _, word in sorted(words))}</g>'
    )
    return drawing, words_top + _WORD_SIZE + 6


def _level_tops(places: list[Place]) -> list[int]:
    """Return where each level starts. A wide fan gets more room, so its branches stay apart."""
    drops = [_SHORTEST_BRANCH] * places[-1].depth
    for place in places:
        for child in place.children:
            drop = min(abs(child.centre - place.centre) // 6, _TALLEST_BRANCH)
            drops[place.depth] = max(drops[place.depth], drop)
    tops = [0]
    for drop in drops:
        tops.append(tops[-1] + _LABEL_HEIGHT + drop)
    return tops


def _measure(node: Tree) -> int:
    return max(_width(node.label, _LABEL_SIZE), _width(node.word, _WORD_SIZE))


def _width(text: str, size: int) -> int:
    """Return a generous width, since the reader's font is unknown."""
    return round(size * sum(map(_ems, text)))


def _ems(character: str) -> float:
    if not character.isascii():  # a Japanese font sets even ○ and … full width
        return min(columns(character), 1)
    return 1 if character in "MWmw@%" else 0.78 if character.isupper() else 0.6


def _text(text: str, x: int, y: int, attributes: str = "") -> str:
    return f'<text x="{x}" y="{y}"{attributes}>{_escaped(text)}</text>'


def _escaped(text: str) -> str:
    return escape(drawable(text))
