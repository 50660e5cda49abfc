"""How anything beside the bigrams and the grammar has a say in a parse.

An adviser changes a stage's scores, or constrains it. The stage cannot tell which adviser spoke.
Each method here is silent, so an adviser overrides only those that it needs.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from kozue.corrections.recall import Recollection
from kozue.pipeline.chart_scores import ChartScores
from kozue.pipeline.lattice import Lattice
from kozue.pipeline.scheduling import Job
from kozue_segmenter.folding import Folded
from kozue_segmenter.plain_forms import FixedWord


class Advice:
    """What one adviser says of one piece of a sentence, as the piece passes the stages."""

    def on_lattice(self, lattice: Lattice) -> Job[None]:
        """Change the scores of word boundaries."""
        yield from ()

    def on_words(self, words: Sequence[str], ends: Sequence[int]) -> Job[None]:
        """Take note of the words that were chosen: folded, with where each ends."""
        yield from ()

    def on_chart(self, scores: ChartScores) -> None:
        """Change the scores of tags and phrases. This is asked again for each wider search."""


class Adviser:
    """Shared between threads. Advisers speak in order, so a later one can overrule an earlier."""

    prunes_phrases = False  # whether its advice rules out unlikely phrases

    def known_tree(self, text: str, pretokenised: bool) -> Recollection | None:
        """Return the sentence's tree, if there is no need to search for it."""
        return None

    def fixed_words(self, sentence: Folded) -> Iterable[FixedWord]:
        """Return the words that must come out whole."""
        return ()

    def advise(self) -> Advice | None:
        """Start on a new piece."""
        return None
