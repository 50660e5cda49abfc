"""What the parser returns. Offsets count code points in the input as given."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from grammars.tree import Tree
from kozue.analysis import Analyser, Analysis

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
        return tuple([Token(**token) for token in self._token_fields()])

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
        return tuple([Chunk(**chunk) for chunk in self._chunk_fields()])

    @cached_property
    def predicates(self) -> tuple[Predicate, ...]:
        return tuple(
            Predicate(**fields | {"arguments": tuple(Argument(**a) for a in fields["arguments"])})
            for fields in self._predicate_fields()
        )

    def to_dict(self) -> dict[str, Any]:
        """Return the sentence as plain data, as the JSON format prints it."""
        fields: dict[str, Any] = {
            "text": self.text,
            "start": self.start,
            "end": self.end,
            "status": self.status,
            "log_prob": self.log_prob,
            "tokens": self._token_fields(),
            "bracket": self.bracket,
            "tree": self.tree.to_dict() if self.tree else None,
            "chunks": self._chunk_fields(),
            "predicates": self._predicate_fields(),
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
        if self.syntax is None:
            return Analysis((), (), (), (), ())
        return (self.analyser or _WITHOUT_MODEL).analyse(self.syntax)

    def _token_fields(self) -> list[dict[str, Any]]:
        leaves = self.syntax.leaves() if self.syntax else []
        return [
            {"text": leaf.word, "tag": leaf.label, "lemma": lemma, "start": start, "end": end}
            for leaf, lemma, (start, end) in zip(
                leaves, self.analysis.lemmas, self.offsets, strict=True
            )
        ]

    def _chunk_fields(self) -> list[dict[str, Any]]:
        return [self._span(first, stop, head=head) for first, stop, head in self.analysis.chunks]

    def _predicate_fields(self) -> list[dict[str, Any]]:
        return [
            self._span(
                found.start,
                found.end,
                lemma=found.lemma,
                voice=found.voice,
                arguments=[{"role": f.role} | self._span(f.start, f.end) for f in found.fillers],
            )
            for found in self.analysis.predicates
        ]

    def _span(self, first: int, stop: int, **fields: Any) -> dict[str, Any]:
        start, end = self.offsets[first][0], self.offsets[stop - 1][1]
        text = self.text[start - self.start : end - self.start]
        return {"text": text, "start": start, "end": end, **fields}


_WITHOUT_MODEL = Analyser()
