"""A tree's predicates, each with its voice and the phrases that could be its arguments."""

from __future__ import annotations

from dataclasses import dataclass, field

from kozue.analysis.frames import ACTIVE, CAUSATIVE, CAUSATIVE_PASSIVE, PASSIVE
from kozue.analysis.heads import CAUSATIVE_ENDINGS, NOUN_PHRASES, HeadedTree, Label, Phrase
from kozue.analysis.memo import Memo
from kozue.analysis.tags import AUXILIARIES, ENDINGS, FUNCTION_WORDS, NOUNS, OPENER, PREDICATES

# What stands for the case of a phrase that shows none.
BARE, TOPIC, FOCUS, GAP, SHARED = "bare", "は", "も", "gap", "shared"

ROLE_MARKS = ("SBJ", "OB1", "OB2", "LGS", "SBJ2")
_ADJUNCT_MARKS = frozenset({"TMP", "ADV", "MSR", "LOC", "VOC", "PRP", "CND", "SCON", "CONJ"})
_ADJUNCT = "adjunct"
_TOPIC_PARTICLES = frozenset({"は", "って", "とは", "なら"})
_FOCUS_PARTICLES = frozenset(
    "も こそ さえ すら しか でも だって だけ のみ ばかり など 等 なんか なんて くらい ぐらい".split()
)
_NOT_CLAUSES = NOUN_PHRASES | {"ADVP", "PP", "CONJP", "PRN", "INTJP"}
_NOMINALS = NOUN_PHRASES | NOUNS


@dataclass(slots=True)
class Candidate:
    """A phrase, less its particles."""

    start: int
    end: int
    head: int
    case: str
    mark: str  # one of ROLE_MARKS or "". For a gap or a shared subject, the kind of clause.
    is_outer: bool = False  # stands outside the small clause of a causative or indirect passive


@dataclass(slots=True, eq=False)
class Clause:
    start: int  # of the predicate, with its endings
    end: int
    head: int
    voice: str
    ending: str  # the first one that could change a case: たい, できる, the ある of てある
    is_layered: bool = False  # the voice's ending stands over a small clause
    kind: str = ""  # REL, EMB, ADV and so on
    link: str = ""  # how it is joined to its parent: the mark and the particles
    parent: Clause | None = None
    first: int = 0  # the clause's first word
    candidates: list[Candidate] = field(default_factory=list)


def _role_mark(label: Label) -> str:
    for mark in ROLE_MARKS:
        if mark in label.marks:
            return mark
    return _ADJUNCT if label.marks & _ADJUNCT_MARKS else ""


def _clause_kind(label: Label) -> str:
    kinds = [kind for kind in ("REL", "EMB", "ADV", "SMC", "NML") if kind in label.marks]
    return kinds[0] if kinds else ""


_ROLE_MARKS = Memo(_role_mark)
_CLAUSE_KINDS = Memo(_clause_kind)


def find_clauses(tree: HeadedTree) -> list[Clause]:
    """Return the clauses, each before those inside it."""
    tags = tree.tags
    open_clauses: dict[int, Clause] = {}  # by the head word, until they are attached
    clauses = []
    for phrase in tree.phrases:
        category, head_child = phrase.label.category, phrase.head_child
        if category in NOUN_PHRASES:
            if open_clauses:
                open_clauses.pop(phrase.head, None)
                _offer_noun(tree, phrase, open_clauses)
            continue
        if category in _NOT_CLAUSES or head_child is None:
            continue
        clause = open_clauses.get(phrase.head)
        if clause is None or "PRD" in head_child.label.marks:
            is_word = not head_child.children and tags[phrase.head] in PREDICATES
            if not (is_word or "PRD" in head_child.label.marks):
                continue
            clause = open_clauses[phrase.head] = _open_clause(tree, head_child)
            clauses.append(clause)
        elif clause.kind == "SMC" and clause.voice != ACTIVE:
            clause.is_layered = True
        if category != "CP":
            clause.kind = _CLAUSE_KINDS[phrase.label]
        clause.first = phrase.start
        for child in phrase.children:
            if child.children and child is not head_child:
                _offer_dependent(tree, child, clause, open_clauses.pop(child.head, None))
    clauses.sort(key=lambda clause: (clause.first, -clause.end))
    return clauses


def _open_clause(tree: HeadedTree, core: Phrase) -> Clause:
    words, tags = tree.words, tree.tags
    start = core.head
    if tags[start] == "CL" and start > core.start:
        start -= 1
    end = after = core.end
    voice, ending = ACTIVE, ""
    while after < len(tags) and tags[after] in ENDINGS:
        word, tag = words[after], tags[after]
        after += 1
        if tag in AUXILIARIES:
            end = after
            if tag == "PASS":
                voice = PASSIVE if voice in (ACTIVE, PASSIVE) else CAUSATIVE_PASSIVE
            elif tag == "VB2" and _is_causative(word, tags[after - 2]):
                voice = CAUSATIVE
            elif not ending and word.startswith(_CASE_CHANGERS):
                ending = word[:2] if word[0] != "あ" else "あ"
        elif word not in _INNER_PARTICLES:
            break
        elif after - 1 == end and word in ("て", "で"):
            end = after
    return Clause(start, end, core.head, voice, ending)


_INNER_PARTICLES = frozenset("て で は も の ん つつ".split())
_CASE_CHANGERS = ("たい", "たく", "たか", "でき", "出来", "られ", "れ", "あ", "やす", "にく")


def _is_causative(word: str, previous_tag: str) -> bool:
    return word in CAUSATIVE_ENDINGS or (word in ("さ", "ささ") and previous_tag == "VB")


def _offer_dependent(tree: HeadedTree, phrase: Phrase, clause: Clause, inner: Clause | None) -> None:
    mark = _ROLE_MARKS[phrase.label]
    core = phrase
    while core.head_child and core.label.category not in _NOMINALS:
        if core.label.category in ("IP", "CP", "ADVP"):
            break
        core = core.head_child
    particles = [
        tree.words[i] for i in range(core.end, phrase.end) if tree.tags[i] == "P"
    ]  # fmt: skip
    if inner is not None and inner.kind in ("ADV", "SMC", "NML") and mark in ("", _ADJUNCT):
        inner.parent = clause
        last = tree.words[phrase.end - 1] if tree.tags[phrase.end - 1] == "P" else ""
        inner.link = last
    elif mark != _ADJUNCT and (mark or core.label.category in _NOMINALS):
        case = _case(particles)
        candidate = Candidate(phrase.start, core.end, core.head, case, mark, clause.is_layered)
        clause.candidates.append(candidate)


def _case(particles: list[str]) -> str:
    for particle in reversed(particles):
        if particle not in _TOPIC_PARTICLES and particle not in _FOCUS_PARTICLES:
            return particle
    if not particles:
        return BARE
    return TOPIC if particles[-1] in _TOPIC_PARTICLES else FOCUS


def _offer_noun(tree: HeadedTree, phrase: Phrase, open_clauses: dict[int, Clause]) -> None:
    """Offer a noun phrase's head to each clause that modifies it."""
    children = phrase.children
    modifiers = [
        clause
        for child in children
        if child.head < phrase.head
        and (clause := open_clauses.pop(child.head, None))
        and child.label.category not in ("PP", "CP", "PRN", "CONJP")
    ]
    if not modifiers:
        return
    start = end = phrase.end
    for child in reversed(children):
        category = child.label.category
        if child.end > phrase.head:
            start = child.start
            if end == child.end and category in ("P", "PU"):
                end = child.start
        elif category in _NOMINALS or category in (OPENER, "CONJP"):
            start = child.start
        else:
            break
    end = max(end, phrase.head + 1)
    for clause in modifiers:
        clause.candidates.append(Candidate(start, end, phrase.head, GAP, clause.kind))
