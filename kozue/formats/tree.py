"""A sentence drawn for the terminal."""

from kozue.drawing.terminal import draw
from kozue.sentence import Sentence


def render(sentence: Sentence) -> str:
    return draw(sentence.captioned_trees())
