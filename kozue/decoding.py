"""Bytes to text."""

from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import IO

from kozue.errors import InputError


def decode(data: bytes, source: str, encoding: str | None = None) -> str:
    try:
        return data.decode(encoding or "utf-8-sig")
    except (UnicodeError, LookupError) as error:
        raise InputError(f"{source}: {error}. Name the encoding with --encoding") from None


def read_text(path: str | PathLike[str], encoding: str | None = None) -> str:
    return decode(Path(path).read_bytes(), str(path), encoding)


def stream_text(file: IO[bytes], source: str, encoding: str | None = None) -> Iterator[str]:
    yield decode(file.read(), source, encoding)
