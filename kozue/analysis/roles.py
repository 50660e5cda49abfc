"""Who did what to whom: the best way to fill a predicate's frame.

A log-linear model scores an assignment as the sum of its (candidate, slot) pairs. Each pair starts
from a fixed prior, which is all there is without a valence file.
"""

from collections.abc import Mapping
from operator import itemgetter
from typing import NamedTuple

from kozue.analysis.clauses import Candidate, Clause
from kozue.analysis.frames import DEFAULT_STATE, DEFAULT_VERB, Frame, Slot, slots
from kozue.analysis.heads import HeadedTree
from kozue.analysis.memo import Memo
from kozue.analysis.nouns import ANIMATE, NounClasses
from kozue.analysis.role_features import (
    Situation,
    general_features,
    is_evident,
    prior,
    situations,
    word_features,
)
from kozue.analysis.valence import SCALE, Valence
from kozue_segmenter.wordlist import WordList

Assignment = list[tuple[Candidate, Slot]]

_EVIDENT_BONUS = 8.0  # not applied in training, which would learn to cancel it


class _Option(NamedTuple):
    score: int  # less the weights of the features that name words
    claims: int
    slot: Slot
    weights: Mapping[str, int]


class RoleModel:
    def __init__(self, valence: Valence, wordlist: WordList | None) -> None:
        self.frames = valence.frames
        self.nouns = NounClasses(valence.actors, wordlist)
        self._weights = valence.weights
        self._options = Memo(self._weigh)

    def frame(self, lemma: str, tag: str) -> Frame:
        return self.frames.get(lemma) or (DEFAULT_VERB if tag == "VB" else DEFAULT_STATE)

    def is_animate(self, tree: HeadedTree, candidate: Candidate) -> bool:
        return self.nouns[tree.words[candidate.head], tree.tags[candidate.head]] == ANIMATE

    def assign(self, tree: HeadedTree, clause: Clause, lemma: str, frame: Frame) -> Assignment:
        """Return the best assignment, by dynamic programming over the sets of filled slots."""
        best: dict[int, tuple[int, Assignment]] = {0: (0, [])}
        described = situations(tree, clause, frame, self.nouns)
        for candidate, situation in zip(clause.candidates, described, strict=True):
            verb, noun = word_features(candidate.case, lemma, tree.words[candidate.head])
            before = list(best.items())
            for score, claims, slot, weights in self._options[situation]:
                score += weights.get(verb, 0) + weights.get(noun, 0)
                if score <= 0:
                    continue
                for filled, (total, pairs) in before:
                    if not filled & claims:
                        rival = best.get(filled | claims)
                        if rival is None or total + score >= rival[0]:
                            best[filled | claims] = (total + score, [*pairs, (candidate, slot)])
        return max(best.values(), key=itemgetter(0))[1]

    def _weigh(self, situation: Situation) -> list[_Option]:
        options = []
        features = general_features(situation)
        for slot in slots(situation.frame, situation.voice):
            fixed = prior(situation, slot)
            if fixed is not None:
                weights = self._weights.get(slot.name, {})
                score = int(SCALE * (fixed + _EVIDENT_BONUS * is_evident(situation, slot)))
                score += sum([weights.get(name, 0) for name in features])
                options.append(_Option(score, slot.claims, slot, weights))
        return options
