"""A notebook with corrections added, removed, or taken from another."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from itertools import accumulate

from kozue.corrections.patterns import VARIABLE
from kozue.corrections.stored import Correction, Notebook
from kozue.teaching.learner import Learner, Parse
from kozue.teaching.proofread import Proof


def with_corrections(
    notebook: Notebook,
    proofs: Iterable[Proof],
    parse: Parse,
    watch: Callable[[list[Proof]], Iterable[Proof]] = iter,
) -> Notebook:
    """Of a sentence's corrections the last is kept. `parse` gives the tree with none applied."""
    latest: dict[str, Proof] = {}
    for proof in proofs:
        latest.pop(proof.id, None)
        latest[proof.id] = proof
    stored = {correction.bracket for correction in notebook.corrections}
    new = [proof for proof in latest.values() if proof.tree.bracket() not in stored]
    if not new:
        return notebook
    learner = Learner(without_corrections(notebook, {proof.id for proof in new}), parse)
    for proof in watch(new):
        learner.add(proof)
    return learner.notebook()


def without_corrections(notebook: Notebook, ids: Collection[str]) -> Notebook:
    """Their verdicts go too, and so does each pattern that the remaining would not have given."""
    is_kept = [correction.id not in ids for correction in notebook.corrections]
    if all(is_kept):
        return notebook
    places = list(accumulate(is_kept, initial=0))
    kept = Notebook([c for c in notebook.corrections if c.id not in ids], notebook.patterns)
    origins: dict[int, int] = {}
    for place, correction in enumerate(kept.corrections):
        for number in correction.right:
            if place >= places[notebook.patterns[number].origin]:
                origins.setdefault(number, place)
    living = [
        number
        for number in sorted(origins)
        if kept.records[number].right > (VARIABLE in notebook.patterns[number].shape)
    ]
    numbers = {old: new for new, old in enumerate(living)}
    return Notebook(
        [_renumbered(correction, numbers) for correction in kept.corrections],
        [notebook.patterns[number]._replace(origin=origins[number]) for number in living],
    )


def merged(older: Notebook, newer: Notebook, review: Callable[[str], Correction]) -> Notebook:
    """Join two notebooks. `review` gives a newer bracket's verdicts on the older's patterns."""
    if not older.corrections:
        return newer
    patterns = list(older.patterns)
    known = {pattern.bracket: number for number, pattern in enumerate(patterns)}
    numbers = {}
    for number, pattern in enumerate(newer.patterns):
        if pattern.bracket not in known:
            patterns.append(pattern._replace(origin=pattern.origin + len(older.corrections)))
        numbers[number] = known.get(pattern.bracket, len(patterns) - 1)
    replaced = {correction.id for correction in newer.corrections}
    corrections = [c._replace(id="") if c.id in replaced else c for c in older.corrections]
    for correction in newer.corrections:
        own, more = _renumbered(correction, numbers), review(correction.bracket)
        right, wrong = sorted({*own.right, *more.right}), sorted({*own.wrong, *more.wrong})
        corrections.append(own._replace(right=right, wrong=wrong))
    return without_corrections(Notebook(corrections, patterns), {""})


def _renumbered(correction: Correction, numbers: Mapping[int, int]) -> Correction:
    verdicts = correction.right, correction.wrong, correction.missed
    return Correction(*correction[:3], *[[numbers[n] for n in v if n in numbers] for v in verdicts])
