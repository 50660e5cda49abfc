"""Each phrase's head, and the dependencies between words that follow from the heads.

A head is a content word: particles, endings and punctuation depend on it. Japanese is head-final,
so a label that is not Keyaki's still gets a fair head: its last child with content.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple
from unicodedata import is_normalized, normalize

from grammars.tree import Tree, category
from kozue.analysis.memo import Memo
from kozue.analysis.tags import ASIDES, FUNCTION_WORDS, KNOWN, OPENER, PREDICATES, PUNCTUATION

CAUSATIVE_ENDINGS = frozenset(
    "せ せる せれ せろ せよ させ させる させれ させろ させよ しめ しめる".split()
)
PASSIVE_ENDINGS = frozenset("れ れる れれ れろ れよ られ られる られれ られろ られよ".split())
NOUN_PHRASES = frozenset({"NP", "NML", "NUMCLP"})

# How strong a claim a child has to be the head. The last of the strongest wins.
_PUNCTUATION, _ENDING, _ASIDE, _CONTENT, _PREDICATE = range(5)
_TAG_RANKS = (
    dict.fromkeys(KNOWN, _CONTENT)
    | dict.fromkeys(FUNCTION_WORDS, _ENDING)
    | dict.fromkeys(PUNCTUATION, _PUNCTUATION)
    | dict.fromkeys(ASIDES, _ASIDE)
    | dict.fromkeys(PREDICATES, _PREDICATE)
)
_ASIDE_PHRASES = frozenset({"PRN", "INTJP", "LST", "FS", "META"})
_SEQUENCES = frozenset({"FRAG", "multi", "ROOT"})
_SHORT_VOICE_ENDINGS = frozenset({"さ", "し", "す", "ささ", "さし", "さす"})


class Label(NamedTuple):
    category: str  # PP
    marks: frozenset[str]  # {SBJ}
    rank: int


@dataclass(slots=True)
class Phrase:
    """A node of the tree. `start`, `end` and `head` count words."""

    label: Label
    start: int
    end: int
    head: int
    children: Sequence[Phrase] = ()
    head_child: Phrase | None = None


class HeadedTree(NamedTuple):
    typed: list[str]
    words: list[str]  # in one width and composition
    tags: list[str]  # of tags.KNOWN
    phrases: list[Phrase]  # children before parents, without the leaves
    arcs: list[tuple[Phrase, int]]  # a phrase and the word that it depends on; lower arcs first


def _read_label(text: str) -> Label:
    kind, marks = category(text), frozenset(text.split("-")[1:])
    if "PRD" in marks:
        return Label(kind, marks, _PREDICATE)
    return Label(kind, marks, _ASIDE if kind in _ASIDE_PHRASES or "VOC" in marks else _CONTENT)


_LABELS = Memo(_read_label)
_TAG_LABELS = {tag: Label(tag, frozenset(), rank) for tag, rank in _TAG_RANKS.items()}


def find_heads(tree: Tree, nearest_tag: Callable[[str, str], str]) -> HeadedTree:
    headed = HeadedTree([], [], [], [], [])
    typed, words, tags, phrases, arcs = headed
    above: list[tuple[Tree, Iterator[Tree], list[Phrase]]] = []
    node, rest = tree, iter(tree.children or (tree,))
    children: list[Phrase] = []
    position = 0
    while True:
        for child in rest:
            if child.children:
                above.append((node, rest, children))
                node, rest, children = child, iter(child.children), []
                break
            word = child.word
            typed.append(word)
            if not is_normalized("NFKC", word):
                word = normalize("NFKC", word)
            tag = child.label if child.label in KNOWN else nearest_tag(word, child.label)
            if tag in ("VB", "VB2") and children:
                tag = _verb_tag(word, tag, children[-1], tags[-1])
            words.append(word)
            tags.append(tag)
            children.append(Phrase(_TAG_LABELS[tag], position, position + 1, position))
            position += 1
        else:
            label = _LABELS[node.label]
            head = children[0] if len(children) == 1 else _join(label, children, arcs)
            phrase = Phrase(label, children[0].start, position, head.head, children, head)
            phrases.append(phrase)
            if not above:
                return headed
            node, rest, children = above.pop()
            children.append(phrase)


def _verb_tag(word: str, tag: str, sibling: Phrase, previous_tag: str) -> str:
    """Keyaki makes せる and れる verbs over a small clause. Here they are that clause's endings."""
    if previous_tag not in ("VB", "VB0", "VB2"):
        return tag
    if word in PASSIVE_ENDINGS:
        return "PASS" if sibling.children or tag == "VB" else tag
    return "VB2" if word in CAUSATIVE_ENDINGS or word in _SHORT_VOICE_ENDINGS else tag


def _join(label: Label, children: list[Phrase], arcs: list[tuple[Phrase, int]]) -> Phrase:
    """Return the head child, and add an arc for each of the others."""
    kind = label.category
    head = children[0]
    if len(children) == 2 and children[1].label.rank <= _ENDING < head.label.rank:
        arcs.append((children[1], head.head))
        return head
    content = [child for child in children if child.label.rank > _ENDING]
    head = _head_among(kind, content or children)
    if len(content) < len(children):
        _attach_function_words(children, head, arcs)
    if len(content) > 1:
        for child, following in zip(content, [*content[1:], head], strict=True):
            if child is not head:
                chained = child.start < head.start and _leans_on(kind, child, following)
                arcs.append((child, following.head if chained else head.head))
    return head


def _head_among(kind: str, children: list[Phrase]) -> Phrase:
    if kind == "CP":
        for child in reversed(children):
            if child.label.category in ("IP", "CP"):
                return child
    enough = _CONTENT if kind in NOUN_PHRASES or kind in _SEQUENCES else _PREDICATE
    head = children[-1]
    for child in reversed(children):
        if child.label.rank >= enough:
            return child
        if child.label.rank > head.label.rank:
            head = child
    return head


def _attach_function_words(
    children: list[Phrase], head: Phrase, arcs: list[tuple[Phrase, int]]
) -> None:
    """An opening bracket depends on the content after it, and any other on the content before."""
    host = None
    waiting: list[Phrase] = []
    for child in children:
        if child.label.rank > _ENDING or child is head:
            host = head if child.start > head.start and child.label.rank == _ASIDE else child
            if waiting:
                arcs += [(word, child.head) for word in waiting]
                waiting = []
        elif host is None or waiting or child.label.category == OPENER:
            waiting.append(child)
        else:
            arcs.append((child, host.head))
    if waiting:
        arcs += [(word, head.head) for word in waiting]


def _leans_on(kind: str, child: Phrase, following: Phrase) -> bool:
    """Say whether a child depends on its next sibling: a link in a chain of conjuncts or pieces."""
    if following.label.rank == _ASIDE:
        return False
    if kind in _SEQUENCES or child.label.category == "CONJP":
        return True
    return _is_conjunct(child) and _is_conjunct(following)


def _is_conjunct(phrase: Phrase) -> bool:
    return phrase.label.category == "IP" and "ADV" in phrase.label.marks
