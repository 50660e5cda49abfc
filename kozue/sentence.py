"""What the parser returns. Offsets count code points in the input as given."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from grammars.tree import Tree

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


@dataclass(frozen=True)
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

    @cached_property
    def bracket(self) -> str:
        return self.syntax.bracket() if self.syntax else ""

    @cached_property
    def tokens(self) -> tuple[Token, ...]:
        leaves = self.syntax.leaves() if self.syntax else []
        return tuple(
            Token(leaf.word, leaf.label, leaf.word, start, end)
            for leaf, (start, end) in zip(leaves, self.offsets, strict=True)
        )

    @cached_property
    def tree(self) -> Node | None:
        offsets = iter(self.offsets)

        def place(node: Tree) -> Node:
            if node.is_leaf:
                return Node(node.label, *next(offsets), text=node.word)
            children = tuple([place(child) for child in node.children])
            return Node(node.label, children[0].start, children[-1].end, children)

        return place(self.syntax) if self.syntax else None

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
        }
        if self.alternatives is not None:
            fields["alternatives"] = [
                {"bracket": other.bracket, "log_prob": other.log_prob}
                for other in self.alternatives
            ]
        return fields
