"""Documents to sentences."""

from collections.abc import Iterator

from kozue.errors import InputError
from kozue.text.documents.passage import Passage
from kozue.text.lines import sentences_in

__all__ = ["INPUTS", "Passage", "passages"]

INPUTS = ("plain",)


def passages(text: str, input: str = "plain", field: str | None = None) -> Iterator[Passage]:
    """Return the sentences of a document of one of the kinds in INPUTS."""
    if input not in INPUTS:
        raise InputError(f"there is no input {input!r}. Choose from {', '.join(INPUTS)}")
    return (Passage(text, start, line) for line, start, text in sentences_in([text]))
