"""What the role model knows of a candidate, and the scores that follow from grammar alone."""

from typing import NamedTuple

from kozue.analysis.clauses import BARE, FOCUS, GAP, OWNER, SHARED, TOPIC, Clause
from kozue.analysis.frames import (
    ACTIVE,
    CAUSEE,
    DEMOTED,
    DIRECT,
    INDIRECT,
    MOSTLY,
    NEVER,
    OFTEN,
    SUBJECT,
    Frame,
    Slot,
)
from kozue.analysis.heads import HeadedTree
from kozue.analysis.nouns import ANIMATE, TIME, NounClasses
from kozue.analysis.tags import PREDICATES

_HIDDEN_CASES = frozenset({TOPIC, FOCUS, BARE, GAP})
_TELLING_CASES = ("が", "を", "に", "の", TOPIC, FOCUS, GAP)
# Listed after those cases: an animate phrase with に, an animate subject, an inanimate topic.
_RECIPIENT, _ACTOR, _THING_TOPIC = "+受", "+主", "+物"


class Situation(NamedTuple):
    """A candidate in its clause, but for the words."""

    voice: str
    frame: Frame
    tag: str  # the predicate's
    ending: str
    case: str
    mark: str
    is_outer: bool
    noun: str  # its class
    others: str  # the cases of the clause's candidates


def situations(
    tree: HeadedTree, clause: Clause, frame: Frame, nouns: NounClasses
) -> list[Situation]:
    words, tags, candidates = tree.words, tree.tags, clause.candidates
    tag = tags[clause.head] if tags[clause.head] in PREDICATES else "N"
    kinds = [nouns[words[candidate.head], tags[candidate.head]] for candidate in candidates]
    cases = [candidate.case for candidate in candidates]
    others = "".join([case for case in _TELLING_CASES if case in cases])
    if ANIMATE in kinds:
        animates = [case for case, kind in zip(cases, kinds, strict=True) if kind == ANIMATE]
        others += _RECIPIENT * ("に" in animates)
        others += _ACTOR * ("が" in animates or TOPIC in animates or GAP in animates)
        others += _THING_TOPIC * ("が" in animates and TOPIC in cases and TOPIC not in animates)
    voice, ending = clause.voice, clause.ending
    return [
        Situation(voice, frame, tag, ending, c.case, c.mark, c.is_outer, kind, others)
        for c, kind in zip(candidates, kinds, strict=True)
    ]


def general_features(situation: Situation) -> list[str]:
    """Return the features that name no word. Each has a weight for every slot."""
    voice, (objects, goals, is_default), tag, ending, case, mark, is_outer, noun, others = situation
    place = f"{voice} {case}"
    return [
        f"mark {mark}",
        f"case {place} {mark} {is_outer}",
        f"object {place} {mark} {tag} {objects}",
        f"goal {place} {mark} {goals}",
        f"ending {place} {ending}",
        f"noun {place} {noun}",
        f"noun+frame {place} {noun == ANIMATE} {'を' in others} {objects} {is_default}",
        f"others {place} {mark} {others}",
        f"others+frame {place} {others} {tag} {objects}",
    ]


def word_features(case: str, lemma: str, noun: str) -> tuple[str, str]:
    return f"verb {case} {lemma}", f"word {case} {noun}"


def prior(situation: Situation, slot: Slot) -> float | None:
    """Return a pair's score before training, or None if the candidate cannot fill the slot."""
    case, position = situation.case, slot.position
    if case == SHARED:
        return 0.25 if position is SUBJECT and slot.role != "affected" else None
    if situation.mark == OWNER:
        return -1.0 if position is SUBJECT else None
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
    return score + 2 * is_marked - 0.25 * (slot.role == "affected")


def is_evident(situation: Situation, slot: Slot) -> bool:
    """Say whether case, frame and animacy leave no doubt, whatever the tree's marks say.

    Keyaki marks few phrases with に, so a model that is true to it leaves out plain recipients and
    the agents of passives. And a parser's marks can contradict the particles.
    """
    voice, frame, tag, ending, case, mark, is_outer, noun, others = situation
    if tag != "VB":
        return False
    position, is_animate, has_object = slot.position, noun == ANIMATE, "を" in others
    # 賞が太郎に贈られた: the subject is a thing, and the verb wants a goal.
    is_gift = frame.goal >= OFTEN and not has_object and _ACTOR not in others
    if position is INDIRECT:
        return case == "に" and is_animate and (has_object if voice == ACTIVE else is_gift)
    if position is DEMOTED and case == "に":
        is_indirect = is_outer or frame.object == NEVER or (has_object and frame.goal == NEVER)
        return not is_gift if is_animate else is_indirect and noun != TIME
    if position is DEMOTED:
        return case in position.cases and (is_animate or case == "によって")
    if position is CAUSEE and case == "を":
        return _RECIPIENT not in others and (is_animate or frame.object < OFTEN)
    if position is CAUSEE:
        return case == "に" and is_animate
    if slot.role == "affected":
        is_indirect = frame.goal < OFTEN if has_object else frame.object == NEVER
        return case in ("が", TOPIC, FOCUS) and is_animate and is_indirect
    lacks_object = not has_object and (frame.object == MOSTLY or frame.is_default)
    if voice != ACTIVE or ending or not lacks_object:
        return False
    if _THING_TOPIC in others:  # この本は父が書いた
        return case == ("が" if position is SUBJECT else TOPIC) and noun != TIME
    if position is DIRECT:  # 猫が捕まえた鼠
        return case == GAP and "が" in others and _ACTOR in others and noun in (ANIMATE, "N-一般")
    return mark == OWNER and is_animate  # 祖父の植えた木
