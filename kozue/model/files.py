"""A model's files by name."""

from __future__ import annotations

import os
import weakref
from collections.abc import Iterator, Mapping
from pathlib import Path

_LARGE = 1 << 19  # bytes


class OpenFile:
    """Read anew on each use. It stays the same file if an upgrade replaces it on disk."""

    def __init__(self, path: Path) -> None:
        self._descriptor = os.open(path, os.O_RDONLY)
        weakref.finalize(self, os.close, self._descriptor)
        self._size = os.fstat(self._descriptor).st_size

    def __len__(self) -> int:
        return self._size

    def __bytes__(self) -> bytes:
        return os.pread(self._descriptor, self._size, 0)


def installed_file(path: Path) -> bytes | OpenFile:
    """Leave a large file of the package on disk, as most runs use only some, and those once."""
    if hasattr(os, "pread") and path.stat().st_size >= _LARGE:
        return OpenFile(path)
    return path.read_bytes()


class Files(Mapping[str, bytes]):
    def __init__(self, contents: Mapping[str, bytes | OpenFile]) -> None:
        self._contents = dict(contents)

    def __getitem__(self, name: str) -> bytes:
        return bytes(self._contents[name])

    def __contains__(self, name: object) -> bool:
        return name in self._contents

    def __iter__(self) -> Iterator[str]:
        return iter(self._contents)

    def __len__(self) -> int:
        return len(self._contents)

    @property
    def size(self) -> int:
        return sum(map(len, self._contents.values()))

    def changed(self, changes: Mapping[str, bytes | None]) -> Files:
        """Return these files with some replaced, and those given as None removed."""
        contents = {**self._contents, **changes}
        return Files({name: data for name, data in contents.items() if data is not None})
