"""What shapes a batch's output, besides the parser."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Options:
    """Each is named as its command-line option is."""

    format: str
    lines: bool
    words: bool
    n_best: int | None
    encoding: str | None
    field: str | None
    shard_size: int
    input: str | None = None  # None for plain
    nulls: bool = False
    confidence: bool = False
    morphemes: bool = False

    @property
    def by_line(self) -> bool:
        return self.lines or self.words
