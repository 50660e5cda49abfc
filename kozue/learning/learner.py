"""Adding corrections to a notebook: the patterns that each gives, and its verdict on the others."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache

from grammars.tree import Tree
from kozue.learning.comparison import compare, likeness
from kozue.learning.notebook import Correction, Notebook, Pattern, tree_of
from kozue.learning.patterns import (
    VARIABLE,
    Claims,
    Index,
    anchor_of,
    claims_of,
    matches,
    pattern_tree,
    shape_of,
)
from kozue.learning.proofs import Proof

_LONGEST_PHRASE = 8  # in words, of a phrase that is kept whole
_RECENT = 40  # the latest sentences with a pair of characters, among which alike ones are sought
_SHORTLIST = 6  # sentences whose words are then compared
_PARTNERS = 3  # earlier sentences or phrases that a new one is compared with
_WITNESSES = 8  # earlier sentences that judge a new pattern
L = dict(born_all=True, hide=True, phrases=True)


class Learner:
    """Its work for one correction does not grow with the number stored."""

    def __init__(self, notebook: Notebook) -> None:
        self._corrections: list[Correction] = []
        self._patterns: list[Pattern] = []
        self._numbers: dict[str, int] = {}  # of the patterns, by bracket
        self._index = Index()
        self._sentences: dict[str, list[int]] = defaultdict(list)  # by one or two characters
        self._phrases: dict[tuple[str, str], list[int]] = defaultdict(list)  # by label and end word
        self._proof = lru_cache(4096)(lambda bracket: Proof(tree_of(bracket)))
        for correction in notebook.corrections:
            self._file_correction(correction)
        for pattern in notebook.patterns:
            self._file_pattern(pattern)

    def notebook(self) -> Notebook:
        return Notebook(list(self._corrections), list(self._patterns))

    def add(self, proof: Proof, parsed: Tree | None) -> None:
        """Add a sentence that is not yet there. `parsed` is the parser's own tree for it."""
        own = Proof(parsed) if parsed else None
        place = len(self._corrections)
        for tree, partners in list(self._candidates(proof)):
            if (bracket := tree.bracket()) not in self._numbers:
                self._admit(Pattern(shape_of(tree), bracket, place), proof, own, partners)
        self._file_correction(self.review(proof, own))

    def review(self, proof: Proof, own: Proof | None) -> Correction:
        """Return the correction with its verdicts on the patterns that match it."""
        right, wrong, missed = set(), set(), set()
        for number, match in self._index.find(proof.text, proof.bounds):
            claims = claims_of(pattern_tree(self._patterns[number].bracket), match.offsets)
            if proof.bears_out(claims):
                right.add(number)
                if not (own and own.bears_out(claims)):
                    missed.add(number)
            elif not (L["hide"] and proof.hides(claims)):
                wrong.add(number)
        verdicts = sorted(right), sorted(wrong), sorted(missed)
        return Correction(proof.id, proof.key, proof.tree.bracket(), *verdicts)

    def _candidates(self, proof: Proof) -> Iterator[tuple[Tree, list[int]]]:
        """Yield each pattern that a sentence gives, with the earlier sentence that shares it."""
        for place in self._alike_sentences(proof):
            other = self._proof(self._corrections[place].bracket)
            yield from ((tree, [place]) for tree in compare(proof.folded_tree, other.folded_tree))
        yield from ((leaf, []) for leaf in proof.folded_tree.leaves())
        for phrase, first, last in proof.folded_tree.spans():
            if last - first <= _LONGEST_PHRASE and phrase is not proof.folded_tree:
                yield phrase, []
                if L["phrases"] and phrase.bracket() not in self._numbers:
                    for other_phrase in self._alike_phrases(phrase.label, proof.words[first:last]):
                        for tree in compare(phrase, pattern_tree(other_phrase.bracket)):
                            yield tree, [other_phrase.origin]

    def _alike_sentences(self, proof: Proof) -> list[int]:
        grams = _grams(proof.key)
        shared = Counter(p for gram in grams for p in self._sentences.get(gram, [])[-_RECENT:])
        sizes = {place: len(self._corrections[place].key) + len(proof.key) for place in shared}
        near = sorted(shared, key=lambda place: (-shared[place] / sizes[place], -place))
        return _most_alike(
            proof.words,
            ((p, self._proof(self._corrections[p].bracket).words) for p in near[:_SHORTLIST]),
        )

    def _alike_phrases(self, label: str, words: list[str]) -> list[Pattern]:
        near = {n for w in (words[0], words[-1]) for n in self._phrases[label, w][-_SHORTLIST:]}
        others = ((number, self._patterns[number].shape.split(" ")) for number in near)
        return [self._patterns[number] for number in _most_alike(words, others)]

    def _admit(
        self, pattern: Pattern, proof: Proof, own: Proof | None, partners: list[int]
    ) -> None:
        """Keep a pattern that fits its sources, and have earlier sentences judge it."""
        here = [claims for claims in _claims(pattern, proof) if proof.bears_out(claims)]
        if not here or (not L["born_all"] and own and all(map(own.bears_out, here))):
            return
        for place in partners:
            other = self._proof(self._corrections[place].bracket)
            if not any(map(other.bears_out, _claims(pattern, other))):
                return
        number = len(self._patterns)
        self._file_pattern(pattern)
        for place in {*partners, *self._witnesses(anchor_of(pattern.shape))}:
            old = self._corrections[place]
            other = self._proof(old.bracket)
            verdicts = {
                other.bears_out(c)
                for c in _claims(pattern, other)
                if not (L["hide"] and other.hides(c))
            }
            self._corrections[place] = old._replace(
                right=old.right + [number] * (True in verdicts),
                wrong=old.wrong + [number] * (False in verdicts),
            )

    def _witnesses(self, anchor: str) -> list[int]:
        rarest = min((self._sentences.get(gram, []) for gram in _grams(anchor)), key=len)
        return [p for p in rarest[-_RECENT:] if anchor in self._corrections[p].key][-_WITNESSES:]

    def _file_correction(self, correction: Correction) -> None:
        for gram in _grams(correction.key):
            self._sentences[gram].append(len(self._corrections))
        self._corrections.append(correction)

    def _file_pattern(self, pattern: Pattern) -> None:
        number = self._numbers[pattern.bracket] = len(self._patterns)
        self._patterns.append(pattern)
        self._index.add(number, pattern.shape)
        if " " in pattern.shape and VARIABLE not in pattern.shape:
            label, words = pattern.bracket[1:].partition(" ")[0], pattern.shape.split(" ")
            self._phrases[label, words[0]].append(number)
            self._phrases[label, words[-1]].append(number)


def _grams(text: str) -> set[str]:
    return {*text, *map(str.__add__, text, text[1:])}


def _most_alike(words: list[str], others: Iterable[tuple[int, list[str]]]) -> list[int]:
    ranked = sorted(((likeness(words, theirs), number) for number, theirs in others), reverse=True)
    return [number for share, number in ranked[:_PARTNERS] if share >= 0.5]


def _claims(pattern: Pattern, proof: Proof) -> Iterator[Claims]:
    for match in matches(pattern.shape, proof.text, proof.bounds):
        yield claims_of(pattern_tree(pattern.bracket), match.offsets)
