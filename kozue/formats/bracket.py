"""Bracketed trees, one a line."""

from kozue.sentence import Sentence


def render(sentence: Sentence) -> str:
    """Return the tree, or the n best: a score, a tab and a tree a line, then an empty line."""
    if sentence.alternatives is None:
        return sentence.bracket
    return "".join(f"{other.log_prob}\t{other.bracket}\n" for other in sentence.alternatives)
