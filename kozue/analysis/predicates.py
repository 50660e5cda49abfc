"""A sentence's predicates with their arguments, from the outermost clause inwards."""

from __future__ import annotations

from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple

from kozue.analysis.clauses import SHARED, TOPIC, Candidate, Clause
from kozue.analysis.frames import (
    ACTIVE,
    CAUSATIVE,
    CAUSATIVE_PASSIVE,
    MOSTLY,
    OFTEN,
    PASSIVE,
    SUBJECT,
    Frame,
)
from kozue.analysis.heads import HeadedTree
from kozue.analysis.lemmas import HOMOGRAPHS, Lemmatiser, plain
from kozue.analysis.roles import RoleModel

# A subject inside a clause with one of these links is the next clause's too, if that has none.
_PASSING_LINKS = frozenset({"", "て", "で", "ながら", "つつ", "たり"})
_SUBJECT_ROLES = {
    ACTIVE: "agent",
    PASSIVE: "object",
    CAUSATIVE: "causer",
    CAUSATIVE_PASSIVE: "agent",
}
_CAUSED = {
    (ACTIVE, "る"): CAUSATIVE,
    (PASSIVE, "る"): CAUSATIVE_PASSIVE,
    (PASSIVE, "す"): CAUSATIVE_PASSIVE,
}
_POTENTIALS = ("れ", "れる", "られ")
_PLACE = attrgetter("start")
_RECEIVING = frozenset(
    {"もらう", "貰う", "もらえる", "いただく", "頂く", "いただける", "ほしい", "欲しい"}
)


class Filler(NamedTuple):
    role: str
    start: int
    end: int
    head: int
    null: str = ""  # the null element that stands for it in the full tree, if any


class Predication(NamedTuple):
    start: int
    end: int
    head: int
    lemma: str
    voice: str
    frame: Frame
    fillers: list[Filler]
    # Only in a full analysis. One spans its antecedent, or else no word, where its null stands.
    unsaid: Sequence[Filler] = ()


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
    found: dict[Clause | None, Predication] = {}
    for clause in clauses:
        parent = found.get(clause.parent)
        is_favour = parent is not None and clause.kind == "SMC" and parent.lemma in _RECEIVING
        if clause.parent in subjects and not is_favour:
            offer_subject(clause, subjects[clause.parent])
        lemma, key = _settle_voice(tree, clause, lemmas[clause.head], model, lemmatiser)
        frame = model.frame(key, tree.tags[clause.head])
        fillers = []
        for candidate, slot in model.assign(tree, clause, key, frame) if clause.candidates else ():
            if slot.position is SUBJECT:
                subjects[clause] = candidate
            fillers.append(Filler(slot.role, candidate.start, candidate.end, candidate.head))
        found[clause] = Predication(
            clause.start, clause.end, clause.head, lemma, clause.voice, frame, fillers
        )
        if parent is None:
            continue
        subject = subjects.get(clause)
        if is_favour:
            for filler in parent.fillers:
                if filler.role == "goal":
                    _add_subject(found[clause], filler)
        elif subject and clause.parent not in subjects and _passes_on(tree, clause, subject, model):
            subjects[clause.parent] = subject
            _add_subject(parent, subject)
    for predication in found.values():
        predication.fillers.sort(key=_PLACE)
    return sorted(found.values(), key=_PLACE)


def _settle_voice(
    tree: HeadedTree, clause: Clause, lemma: str, model: RoleModel, lemmatiser: Lemmatiser
) -> tuple[str, str]:
    """Return the lemma and its key, and mend a voice that the tags miss, as in one-word 走らせ."""
    key = plain(lemma)
    if (
        clause.ending in _POTENTIALS
        and clause.voice == ACTIVE
        and _has_doer(tree, clause, key, model)
    ):
        clause.voice = PASSIVE
    voice = _CAUSED.get((clause.voice, lemma[-1])) if lemma.endswith(("せる", "す")) else None
    if voice and (base := lemmatiser.uncaused(lemma)):
        # 動かす is the transitive of 動く, where 飲ます is only short for 飲ませる.
        is_known = lemma.endswith("す") and key in model.frames
        if not is_known or model.frame(plain(base), "VB").object == MOSTLY:
            clause.voice = voice
            return base, plain(base)
    return lemma, key


def _has_doer(tree: HeadedTree, clause: Clause, key: str, model: RoleModel) -> bool:
    """A られ tagged as potential or honorific is passive after all if its agent is there."""
    frame = model.frame(key, "VB")
    return any(
        candidate.mark == "LGS"
        or (
            candidate.case == "に"
            and candidate.mark != "SBJ"
            and frame.goal < OFTEN <= frame.object
            and model.is_animate(tree, candidate)
        )
        for candidate in clause.candidates
    )


def _passes_on(tree: HeadedTree, clause: Clause, subject: Candidate, model: RoleModel) -> bool:
    return (
        clause.kind == "ADV"
        and clause.link in _PASSING_LINKS
        and subject.case in (TOPIC, "が")
        and model.is_animate(tree, subject)
    )


def _add_subject(predication: Predication, phrase: Candidate | Filler) -> None:
    role = _SUBJECT_ROLES[predication.voice]
    if all(filler.role != role for filler in predication.fillers):
        predication.fillers.append(Filler(role, phrase.start, phrase.end, phrase.head))
