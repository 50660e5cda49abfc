"""Base noun phrases: a noun with the determiners, numbers and bare adjectives before it."""

from collections.abc import Iterator

from spacy.tokens import Doc, Span, Token

_NOUNS = ("NOUN", "PROPN", "PRON", "NUM")
_PARTS = ("compound", "nummod", "det", "amod")
_GRAMMATICAL = ("の", "ん", "よう")  # nouns in Keyaki, which name nothing


def noun_chunks(doclike: Doc | Span) -> Iterator[tuple[int, int, int]]:
    label = doclike.doc.vocab.strings.add("NP")
    within, chunks = doclike[:], list[tuple[int, int, int]]()
    taken = within.end
    for token in reversed(list(within)):
        if token.i < taken and token.pos_ in _NOUNS and token.text not in _GRAMMATICAL:
            taken = _start(token, within.start)
            chunks.append((taken, token.i + 1, label))
    return reversed(chunks)


def _start(noun: Token, earliest: int) -> int:
    start = noun.i
    for modifier in reversed(list(noun.lefts)):
        if modifier.right_edge.i != start - 1 or modifier.left_edge.i < earliest:
            break
        if modifier.dep_ not in _PARTS and not _is_bare_adjective(modifier):
            break
        start = modifier.left_edge.i
    return start


def _is_bare_adjective(token: Token) -> bool:
    return token.pos_ == "ADJ" and all(word.pos_ not in _NOUNS for word in token.subtree)
