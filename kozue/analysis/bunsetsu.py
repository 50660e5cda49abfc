"""Bunsetsu: a content word or compound with the function words after it, and what it depends on.

The conventions are those of the Balanced Corpus of Contemporary Written Japanese, in which set
phrases such as ことができる count as endings.
"""

from kozue.analysis.heads import HeadedTree, Phrase
from kozue.analysis.tags import (
    ADNOMINALS,
    AUXILIARIES,
    CLOSER,
    FUNCTION_WORDS,
    NOUNS,
    OPENER,
    PREDICATES,
)

Chunk = tuple[int, int, int]  # its first word, one past its last, and its head's index or -1

_COMPOUND_PARTS = NOUNS | {"SYM"}
_INFLECTING = AUXILIARIES | PREDICATES
_BENEFACTIVES = ("もら", "貰", "いただ", "頂", "ほし", "欲し", "くださ", "下さ", "くれ")


def find_chunks(tree: HeadedTree) -> list[Chunk]:
    words, tags = tree.words, tree.tags
    projections: list[Phrase | None] = [None] * len(words)
    for phrase, _ in tree.arcs:
        projections[phrase.head] = phrase
    starts = [0]
    chunk_of = [0] * len(words)
    has_content = False
    for i, tag in enumerate(tags):
        if tag in FUNCTION_WORDS and tag != OPENER:
            pass
        elif has_content and not _continues(words, tags, projections, i):
            starts.append(i)
            has_content = tag != OPENER
        elif tag not in (OPENER, "SYM"):
            has_content = True
        chunk_of[i] = len(starts) - 1
    # A chunk's highest word has the last of its arcs, so the links cannot form a cycle.
    heads = [-1] * len(starts)
    for phrase, governor in tree.arcs:
        heads[chunk_of[phrase.head]] = chunk_of[governor]
    heads[chunk_of[tree.phrases[-1].head]] = -1
    return list(zip(starts, [*starts[1:], len(words)], heads, strict=True))


def _continues(words: list[str], tags: list[str], projections: list[Phrase | None], i: int) -> bool:
    word, tag, before = words[i], tags[i], tags[i - 1]
    if tag == "N" and word in ("の", "ん", "よう") and before in _INFLECTING:
        return True
    if before in _COMPOUND_PARTS and tag in _COMPOUND_PARTS:
        phrase = projections[i - 1]
        return phrase is None or not phrase.label.marks
    if words[i - 1] in ("て", "で") and word.startswith(_BENEFACTIVES):
        return True
    return False
