"""Treebanks on disk: a file, or a folder of .psd or bracketed files."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path

from kozue.errors import InputError, file_errors
from kozue.text.decoding import read_text
from kozue_grammars.tree import Tree
from kozue_grammars.treebank import read_trees

_SUFFIXES = (".psd", ".trees", ".tree", ".mrg", ".ptb", ".penn", ".bracket")


@file_errors()
def load_treebank(
    path: str | os.PathLike[str],
    encoding: str | None = None,
    reader: Callable[[str, str], Iterator[Tree]] = read_trees,
) -> list[Tree]:
    """Return the trees of a file, or of a folder's files in the order of their names."""
    files = _files(Path(path))
    trees = [tree for file in files for tree in reader(read_text(file, encoding), str(file))]
    if not trees:
        raise InputError(f"{path}: found no trees. Expected brackets like (NP (N 猫) (P が))")
    return trees


def _files(path: Path) -> list[Path]:
    """In a folder, take the files with a treebank's suffix; if none has one, all but READMEs."""
    if not path.is_dir():
        return [path]
    files = [
        file
        for file in sorted(path.rglob("*"))
        if file.is_file() and not any(part.startswith(".") for part in file.relative_to(path).parts)
    ]
    named = [file for file in files if file.suffix.lower() in _SUFFIXES]
    return named or [file for file in files if file.stem.upper() not in ("README", "LICENSE")]
