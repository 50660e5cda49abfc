"""The loop of `parse` and `segment`: read files or standard input, and print as it goes."""

import argparse
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import IO

from kozue.commands.progress import progress
from kozue.errors import InputError, LimitError
from kozue.text.decoding import stream_text
from kozue.text.lines import NumberedText, lines_in, sentences_in

_STDIN = "-"
_Output = Callable[[list[tuple[int, str]]], Iterator[str]]  # from (start, sentence) pairs


def add_files(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="*", help="text (default: standard input)")


def print_each(files: Sequence[str], encoding: str | None, by_line: bool, output: _Output) -> None:
    """Print the output for each sentence of the files, at once."""
    files = files or [_STDIN]
    total = _size(files)
    # In a terminal the output shows the progress. At the far end of a pipe, time passes idle.
    hidden = sys.stdout.isatty() or (total is None and not sys.stderr.isatty())
    with progress(total=total, unit="B", hidden=hidden) as bar:
        for name in files:
            source = "<stdin>" if name == _STDIN else name
            with _open(name) as file:
                chunks = _reporting(stream_text(file, source, encoding), file, bar.update)
                _print_source(source, chunks, by_line, output)


def _print_source(source: str, chunks: Iterator[str], by_line: bool, output: _Output) -> None:
    """Sentences go faster together, so gather those at hand; print them before reading on."""
    gathered: list[NumberedText] = []

    def print_gathered() -> None:
        texts = output([(passage.start, passage.text) for passage in gathered])
        for passage in gathered:
            try:
                print(next(texts), end="", flush=True)
            except LimitError as error:
                raise LimitError(f"{source}:{passage.line}: {error}") from None
        gathered.clear()

    def paced() -> Iterator[str]:
        for chunk in chunks:
            yield chunk
            print_gathered()

    for passage in lines_in(paced()) if by_line else sentences_in(paced()):
        gathered.append(passage)
    print_gathered()


def _size(files: Sequence[str]) -> int | None:
    """Return the bytes to read, if that can be known. A wrong name fails here, before any work."""
    paths = [Path(name) for name in files if name != _STDIN]
    for path in paths:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name its files, or use `kozue batch`")
    total = sum(path.stat().st_size for path in paths)
    return total if len(paths) == len(files) and all(map(Path.is_file, paths)) else None


def _open(name: str) -> AbstractContextManager[IO[bytes]]:
    if name != _STDIN:
        return open(name, "rb")
    if sys.stdin is None:
        raise InputError("standard input is closed. Name a file")
    return nullcontext(sys.stdin.buffer)


def _reporting(
    chunks: Iterator[str], file: IO[bytes], advance: Callable[[int], object]
) -> Iterator[str]:
    done = 0
    for chunk in chunks:
        yield chunk
        read = file.tell() - done if file.seekable() else len(chunk.encode(errors="replace"))
        advance(read)
        done += read
