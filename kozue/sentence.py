"""What the parser returns. Offsets count code points in the input as given."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from kozue.analysis import Analyser, Analysis
from kozue_grammars.tree import Tree

Status = Literal["complete", "partial"]


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Segmentation:
    """A sentence's words, without a parse."""

    text: str
    start: int
    end: int
    tokens: tuple[Word, ...]

    @property
    def words(self) -> list[str]:
        return [token.text for token in self.tokens]

    def to_dict(self) -> dict[str, Any]:
        tokens = [{"text": t.text, "start": t.start, "end": t.end} for t in self.tokens]
        return {"text": self.text, "start": self.start, "end": self.end, "tokens": tokens}


@dataclass(frozen=True, slots=True)
class Token:
    text: str
    tag: str
    lemma: str
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Node:
    """A tree's node with its offsets. A leaf has text and no children."""

    label: str
    start: int
    end: int
    children: tuple[Node, ...] = ()
    text: str | None = None

    def to_dict(self) -> dict[str, Any]:
        place = {"label": self.label, "start": self.start, "end": self.end}
        if self.text is not None:
            return {**place, "text": self.text}
        return {**place, "children": [child.to_dict() for child in self.children]}


@dataclass(frozen=True, slots=True)
class Alternative:
    syntax: Tree
    log_prob: float

    @property
    def bracket(self) -> str:
        return self.syntax.bracket()


@dataclass(frozen=True, slots=True)
class Chunk:
    """A bunsetsu. `head` is the index of the one that it depends on, or -1 for the root."""

    text: str
    start: int
    end: int
    head: int


@dataclass(frozen=True, slots=True)
class Argument:
    role: str  # agent, object, goal, causer or affected
    text: str
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Predicate:
    text: str
    lemma: str
    start: int
    end: int
    voice: str  # active, passive, causative or causative-passive
    arguments: tuple[Argument, ...]

    def to_dict(self) -> dict[str, Any]:
        return {
            "text": self.text,
            "lemma": self.lemma,
            "start": self.start,
            "end": self.end,
            "voice": self.voice,
            "arguments": [
                {"role": a.role, "text": a.text, "start": a.start, "end": a.end}
                for a in self.arguments
            ],
        }


@dataclass(frozen=True, repr=False)
class Sentence:
    """A parsed sentence. One with no tokens has no `syntax`, no `tree` and an empty `bracket`."""

    text: str
    start: int
    end: int
    status: Status
    log_prob: float
    syntax: Tree | None  # under ROOT, with the words as they were typed
    offsets: tuple[tuple[int, int], ...]  # of each word
    alternatives: tuple[Alternative, ...] | None = None  # only when n_best is asked for
    analyser: Analyser | None = field(default=None, compare=False)

    @cached_property
    def bracket(self) -> str:
        return self.syntax.bracket() if self.syntax else ""

    @cached_property
    def tokens(self) -> tuple[Token, ...]:
        leaves = self.syntax.leaves() if self.syntax else []
        rows = zip(leaves, self.analysis.lemmas, self.offsets, strict=True)
        return tuple([Token(leaf.word, leaf.label, lemma, *span) for leaf, lemma, span in rows])

    @cached_property
    def tree(self) -> Node | None:
        offsets = iter(self.offsets)

        def place(node: Tree) -> Node:
            if node.is_leaf:
                return Node(node.label, *next(offsets), text=node.word)
            children = tuple([place(child) for child in node.children])
            return Node(node.label, children[0].start, children[-1].end, children)

        return place(self.syntax) if self.syntax else None

    @cached_property
    def chunks(self) -> tuple[Chunk, ...]:
        place = self._place
        return tuple([Chunk(*place(start, end), head) for start, end, head in self.analysis.chunks])

    @cached_property
    def predicates(self) -> tuple[Predicate, ...]:
        place = self._place
        predicates = []
        for found in self.analysis.predicates:
            text, start, end = place(found.start, found.end)
            arguments = tuple([Argument(f.role, *place(f.start, f.end)) for f in found.fillers])
            predicates.append(Predicate(text, found.lemma, start, end, found.voice, arguments))
        return tuple(predicates)

    def to_dict(self) -> dict[str, Any]:
        """Return the sentence as plain data, as the JSON format prints it."""
        fields: dict[str, Any] = {
            "text": self.text,
            "start": self.start,
            "end": self.end,
            "status": self.status,
            "log_prob": self.log_prob,
            "tokens": [
                {"text": t.text, "tag": t.tag, "lemma": t.lemma, "start": t.start, "end": t.end}
                for t in self.tokens
            ],
            "bracket": self.bracket,
            "tree": self.tree.to_dict() if self.tree else None,
            "chunks": [
                {"text": c.text, "start": c.start, "end": c.end, "head": c.head}
                for c in self.chunks
            ],
            "predicates": [predicate.to_dict() for predicate in self.predicates],
        }
        if self.alternatives is not None:
            fields["alternatives"] = [
                {"bracket": other.bracket, "log_prob": other.log_prob}
                for other in self.alternatives
            ]
        return fields

    def __repr__(self) -> str:
        return f"<Sentence {self.start}:{self.end} {self.status} {self.bracket}>"

    def _repr_svg_(self) -> str:
        from kozue.formats.svg import render

        return render(self)

    def __getstate__(self) -> dict[str, Any]:
        """Carry the analyser's answers in its place, for it holds much of a model."""
        state = {name: getattr(self, name) for name in self.__dataclass_fields__}
        return state | {"analyser": None, "analysis": self.analysis}

    @cached_property
    def analysis(self) -> Analysis:
        """What the formats read. Its spans count words, and it may change between releases."""
        if self.syntax is None:
            return Analysis((), (), (), (), ())
        return (self.analyser or _WITHOUT_MODEL).analyse(self.syntax)

    def _place(self, first: int, stop: int) -> tuple[str, int, int]:
        """Return the text and the offsets of a span of words."""
        start, end = self.offsets[first][0], self.offsets[stop - 1][1]
        return self.text[start - self.start : end - self.start], start, end


_WITHOUT_MODEL = Analyser()
