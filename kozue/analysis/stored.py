"""Reading an analysis file: named arrays, with a JSON index that holds the format's number."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from kozue.errors import ModelError
from kozue.storage.arrays import Arrays, to_json, unpack


@contextmanager
def opened(data: bytes, name: str, newest: int) -> Iterator[tuple[Any, Arrays]]:
    """Give the index and the arrays. Any fault that is found in them names the file."""
    try:
        arrays = unpack(data)
        index = to_json(arrays.pop("index"))
        if index["format"] > newest:
            raise ModelError(
                f"{name} has format {index['format']}, and this release reads up to {newest}."
                " Upgrade kozue"
            )
        yield index, arrays
    except ModelError:
        raise
    except (ValueError, TypeError, LookupError, RecursionError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise ModelError(
            f"{name} is damaged: {cause}. Restore it, or train the model again"
        ) from None
