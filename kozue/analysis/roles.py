"""Who did what to whom: the best way to fill each predicate's frame.

A log-linear model scores an assignment as the sum of its (candidate, slot) pairs. Each pair starts
from a fixed prior, which is all there is without a valence file.
"""

from __future__ import annotations

from typing import NamedTuple

from kozue.analysis.clauses import BARE, FOCUS, GAP, OWNER, SHARED, TOPIC, Candidate, Clause
from kozue.analysis.frames import (
    ACTIVE,
    CAUSEE,
    DEFAULT_STATE,
    DEFAULT_VERB,
    DEMOTED,
    INDIRECT,
    NEVER,
    OFTEN,
    SUBJECT,
    Frame,
    Slot,
    slots,
)
from kozue.analysis.heads import HeadedTree
from kozue.analysis.memo import Memo
from kozue.analysis.nouns import ANIMATE, TIME, NounClasses
from kozue.analysis.valence import SCALE, Valence
from segmenter.wordlist import WordList

_HIDDEN_CASES = frozenset({TOPIC, FOCUS, BARE, GAP})
_TELLING_CASES = ("が", "を", "に", "の", TOPIC, FOCUS, GAP)
# Listed with those cases: an animate phrase with に, and one with が or は.
_RECIPIENT, _ACTOR = "+受", "+主"
_DECISIVE = 8 * SCALE


class Situation(NamedTuple):
    """All that the model knows of a candidate, but for the words."""

    voice: str
    frame: Frame
    tag: str  # the predicate's
    ending: str
    case: str
    mark: str
    is_outer: bool
    noun: str  # its class
    others: str  # the cases of the clause's candidates


class Option(NamedTuple):
    score: int
    claims: int
    slot: Slot
    weights: dict[str, int]


Assignment = list[tuple[Candidate, Slot]]


def prior(situation: Situation, slot: Slot) -> int | None:
    """Return a pair's score before training, or None if the candidate cannot fill the slot."""
    case, position = situation.case, slot.position
    if case == SHARED:
        return SCALE // 4 if position is SUBJECT and slot.role != "affected" else None
    is_marked = situation.mark in position.marks
    if case == position.cases[0]:
        score = 1.0 if slot.readiness >= OFTEN or case != "に" else -0.5
    elif case in position.cases:
        score = 0.5 if position is SUBJECT or case == "を" or case.startswith("によ") else -0.25
    elif case in _HIDDEN_CASES and position.can_hide and (slot.readiness > NEVER or is_marked):
        score = -0.5 if slot.readiness < OFTEN else 0.75 if position is SUBJECT else 0.5
        score -= situation.mark == "EMB" or case == BARE
    elif is_marked:
        score = -1.0
    else:
        return None
    return int(SCALE * (score + 2 * is_marked - 0.25 * (slot.role == "affected")))


def leaning(situation: Situation, slot: Slot) -> int:
    """Return a bonus, outside training, for readings that Keyaki often leaves unmarked.

    It marks few phrases with に, and the model would learn to leave those out.
    """
    voice, frame, tag, _, case, mark, is_outer, noun, others = situation
    position, is_animate, has_object = slot.position, noun == ANIMATE, "を" in others
    if tag != "VB":
        return 0
    # In 賞が太郎に贈られた the subject is a thing, and the verb wants a goal.
    is_gift = frame.goal >= OFTEN and not has_object and _ACTOR not in others
    if position is INDIRECT:
        applies = case == "に" and is_animate and (has_object if voice == ACTIVE else is_gift)
    elif position is DEMOTED and case == "に":
        is_indirect = is_outer or frame.object == NEVER or (has_object and frame.goal == NEVER)
        applies = not is_gift if is_animate else is_indirect and noun != TIME
    elif position is DEMOTED:
        applies = case in position.cases and (is_animate or case == "によって")
    elif position is CAUSEE and case == "を":
        applies = _RECIPIENT not in others and (is_animate or frame.object < OFTEN)
    elif position is CAUSEE:
        applies = case == "に" and is_animate
    elif slot.role == "affected":
        is_indirect = frame.goal < OFTEN if has_object else frame.object == NEVER
        applies = case in ("が", TOPIC, FOCUS) and is_animate and is_indirect
    else:
        applies = mark == OWNER and position is SUBJECT and is_animate and frame.object > OFTEN
    return _DECISIVE * applies


def general_features(situation: Situation, slot: Slot) -> list[str]:
    voice, frame, tag, ending, case, mark, is_outer, noun, others = situation
    grade = f"{frame.object}{frame.goal}{'?' * frame.is_default}"
    shown = f"{voice} {case} {mark}"
    return [
        f"mark {mark}",
        f"case {shown} {is_outer:d}",
        f"frame {shown} {tag} {slot.readiness}",
        f"ending {voice} {case} {ending}",
        f"noun {voice} {case} {noun}",
        f"noun+frame {voice} {case} {noun} {frame.object}",
        f"noun+others {voice} {case} {noun == ANIMATE:d} {'を' in others:d} {slot.readiness}",
        f"others {shown} {others}",
        f"others+frame {voice} {case} {others} {tag} {grade}",
    ]


def word_features(case: str, lemma: str, noun: str) -> tuple[str, str]:
    return f"verb {case} {lemma}", f"word {case} {noun}"


class RoleModel:
    def __init__(self, valence: Valence, wordlist: WordList | None) -> None:
        self.frames = valence.frames
        self._weights = valence.weights
        self._nouns = NounClasses(valence.actors, wordlist)
        self._options = Memo(self._weigh)

    def frame(self, lemma: str, tag: str) -> Frame:
        return self.frames.get(lemma) or (DEFAULT_VERB if tag == "VB" else DEFAULT_STATE)

    def situations(self, tree: HeadedTree, clause: Clause, frame: Frame) -> list[Situation]:
        """Describe each of a clause's candidates."""
        words, tags, nouns = tree.words, tree.tags, self._nouns
        tag = tags[clause.head] if tags[clause.head] in ("VB", "ADJI", "ADJN") else "N"
        candidates = clause.candidates
        kinds = [nouns[words[candidate.head], tags[candidate.head]] for candidate in candidates]
        cases = [candidate.case for candidate in candidates]
        others = "".join([case for case in _TELLING_CASES if case in cases])
        if ANIMATE in kinds:
            animates = [case for case, kind in zip(cases, kinds, strict=True) if kind == ANIMATE]
            others += _RECIPIENT * ("に" in animates)
            others += _ACTOR * ("が" in animates or TOPIC in animates or GAP in animates)
        voice, ending = clause.voice, clause.ending
        return [
            Situation(voice, frame, tag, ending, c.case, c.mark, c.is_outer, kind, others)
            for c, kind in zip(candidates, kinds, strict=True)
        ]

    def is_animate(self, tree: HeadedTree, candidate: Candidate) -> bool:
        return self._nouns[tree.words[candidate.head], tree.tags[candidate.head]] == ANIMATE

    def assign(self, tree: HeadedTree, clause: Clause, lemma: str, frame: Frame) -> Assignment:
        """Return the best assignment, by dynamic programming over the sets of filled slots."""
        best: dict[int, tuple[int, Assignment]] = {0: (0, [])}
        for candidate, situation in zip(
            clause.candidates, self.situations(tree, clause, frame), strict=True
        ):
            options = self._options[situation]
            if not options:
                continue
            verb, noun = word_features(candidate.case, lemma, tree.words[candidate.head])
            before = list(best.items())
            for score, claims, slot, weights in options:
                score += weights.get(verb, 0) + weights.get(noun, 0)
                if score <= 0:
                    continue
                for filled, (total, pairs) in before:
                    if not filled & claims:
                        rival = best.get(filled | claims)
                        if rival is None or total + score >= rival[0]:
                            best[filled | claims] = (total + score, [*pairs, (candidate, slot)])
        return max(best.values(), key=_total)[1]

    def _weigh(self, situation: Situation) -> list[Option]:
        options = []
        for slot in slots(situation.frame, situation.voice):
            score = prior(situation, slot)
            if score is not None:
                weights = self._weights.get(slot.name, {})
                score += leaning(situation, slot)
                score += sum(weights.get(name, 0) for name in general_features(situation, slot))
                options.append(Option(score, slot.claims, slot, weights))
        return options


def _total(scored: tuple[int, Assignment]) -> int:
    return scored[0]
