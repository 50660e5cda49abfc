"""The short unit."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, slots=True)
class Morpheme:
    """A short unit of a word, as Sudachi's split mode A has it."""

    text: str
    start: int
    end: int
    reading: str  # in katakana. What has no known reading, such as a symbol, stands for itself
    normalized: str
    lemma: str
    pos: str  # UniDic's levels, such as 名詞-普通名詞-一般

    def to_dict(self) -> dict[str, Any]:
        return {
            "text": self.text,
            "start": self.start,
            "end": self.end,
            "reading": self.reading,
            "normalized": self.normalized,
            "lemma": self.lemma,
            "pos": self.pos,
        }
