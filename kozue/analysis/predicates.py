"""A sentence's predicates with their arguments, from the outermost clause inwards."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from kozue.analysis.clauses import SHARED, TOPIC, Candidate, Clause
from kozue.analysis.frames import (
    ACTIVE,
    CAUSATIVE,
    CAUSATIVE_PASSIVE,
    MOSTLY,
    PASSIVE,
    SUBJECT,
    Frame,
)
from kozue.analysis.heads import HeadedTree
from kozue.analysis.lemmas import HOMOGRAPHS, Lemmatiser, plain
from kozue.analysis.roles import Assignment, RoleModel


class Filler(NamedTuple):
    role: str
    start: int
    end: int
    head: int


class Predication(NamedTuple):
    start: int
    end: int
    head: int
    lemma: str
    voice: str
    frame: Frame
    fillers: Sequence[Filler]


def settle_homographs(tree: HeadedTree, clauses: list[Clause], lemmas: list[str]) -> None:
    for clause in clauses:
        word = tree.words[clause.head]
        if word in HOMOGRAPHS:
            particle, lemma = HOMOGRAPHS[word]
            if tree.words[clause.head - 1] == particle or any(
                candidate.case == particle for candidate in clause.candidates
            ):
                lemmas[clause.head] = lemma


def offer_subject(clause: Clause, subject: Candidate) -> None:
    """Offer a clause the subject of the one that it is joined to."""
    side = "before" if subject.start < clause.start else "after"
    mark = f"{clause.kind} {clause.link} {side} {subject.case == TOPIC:d}"
    clause.candidates.append(Candidate(subject.start, subject.end, subject.head, SHARED, mark))


def find_predicates(
    tree: HeadedTree,
    clauses: list[Clause],
    lemmas: list[str],
    model: RoleModel,
    lemmatiser: Lemmatiser,
) -> list[Predication]:
    subjects: dict[Clause | None, Candidate] = {}
    found = []
    for clause in clauses:
        lemma = lemmas[clause.head]
        if clause.parent in subjects:
            offer_subject(clause, subjects[clause.parent])
        key = plain(lemma)
        frame = model.frame(key, tree.tags[clause.head])
        fillers = []
        for candidate, slot in model.assign(tree, clause, key, frame) if clause.candidates else ():
            if slot.position is SUBJECT:
                subjects[clause] = candidate
            fillers.append(Filler(slot.role, candidate.start, candidate.end, candidate.head))
        found.append(
            Predication(clause.start, clause.end, clause.head, lemma, clause.voice, frame, fillers)
        )
    found.sort()
    return found
