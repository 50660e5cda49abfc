"""A sentence as a figure: one line of SVG."""

from kozue.drawing.figure import draw
from kozue.sentence import Sentence


def render(sentence: Sentence) -> str:
    return draw(sentence.text, sentence.captioned_trees())
