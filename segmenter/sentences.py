"""Where sentences end."""

from collections.abc import Iterable, Iterator

import regex

_SENTENCE = regex.compile(
    r"[^\s\p{Cc}\ufeff](?:「[^」\r\n]{0,200}」|[^。！？\r\n])*[。！？]*(?<![\s\p{Cc}\ufeff])"
)


def split(text: str) -> list[tuple[int, int]]:
    """Return the start and end of each sentence."""
    return [match.span() for match in _SENTENCE.finditer(text)]


def split_stream(chunks: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Yield each sentence with its start, as `split` finds them in the joined chunks."""
    text = "".join(chunks)
    return ((start, text[start:end]) for start, end in split(text))
