"""The texts in a file, which may be compressed or a zip archive."""

import errno
import io
import re
from collections.abc import Iterator
from importlib import import_module
from pathlib import PurePosixPath
from typing import IO, NamedTuple

from kozue.errors import InputError, KozueError, LimitError
from kozue.text.decoding import stream_text
from kozue.text.documents.recognition import ENDINGS

LARGEST_MEMBER = 100 << 20  # bytes of a file in a zip archive

_MODULES = {rb"\x1f\x8b": "gzip", rb"BZh\d1AY&SY": "bz2", rb"\xfd7zXZ\0": "lzma"}
_ZIP = rb"PK(?:\x03\x04|\x05\x06)"
_UTF8_NAME = 0x800  # a flag of a zip's member


class DamagedArchiveError(InputError):
    """Compressed data that ends early or is corrupt. The text before the damage is good."""


class Text(NamedTuple):
    member: str  # a slash and the name within a zip archive, or else empty
    chunks: Iterator[str]


def texts_in(
    file: IO[bytes],
    source: str,
    input: str = "plain",
    encoding: str | None = None,
    *,
    mark_damage: bool = False,
) -> Iterator[Text]:
    """Yield a file's one text, or each text of the kind `input` in a zip. See `stream_text`."""
    head = _head(file)
    module = next((name for start, name in _MODULES.items() if re.match(start, head)), None)
    if re.match(_ZIP, head):
        for member, content in _members(file, source, input):
            chunks = stream_text(content, source + member, encoding, mark_damage=mark_damage)
            yield Text(member, _checked(chunks, source + member))
    elif module:
        content = import_module(module).open(file)
        yield Text(
            "", _checked(stream_text(content, source, encoding, mark_damage=mark_damage), source)
        )
    else:
        yield Text("", stream_text(file, source, encoding, mark_damage=mark_damage))


def _head(file: IO[bytes]) -> bytes:
    if isinstance(file, io.BufferedReader):
        return file.peek(10)[:10]
    start, head = file.tell(), file.read(10)
    file.seek(start)
    return head


def _members(file: IO[bytes], source: str, input: str) -> Iterator[tuple[str, IO[bytes]]]:
    from zipfile import BadZipFile, ZipFile

    endings = ENDINGS.get(input, (".txt",))
    if input == "auto":
        endings += tuple(ending for kind in ENDINGS.values() for ending in kind)
    try:
        archive = ZipFile(file if file.seekable() else io.BytesIO(file.read()))
        members = [m for m in archive.infolist() if _is_wanted(m.filename, endings)]
        if not members:
            raise InputError(
                f"{source}: the zip archive holds no file that ends in {' or '.join(endings)}"
            )
        for member in members:
            name = member.filename if member.flag_bits & _UTF8_NAME else _local(member.filename)
            if member.file_size > LARGEST_MEMBER:
                limit = f"{LARGEST_MEMBER >> 20} MiB"
                raise LimitError(f"{source}/{name}: this is over {limit}. Unpack the archive first")
            if member.flag_bits & 1:
                raise InputError(f"{source}/{name}: this has a password. Unpack the archive first")
            with archive.open(member) as content:
                yield f"/{name}", content
    except KozueError:
        raise
    except (BadZipFile, NotImplementedError, OSError, ValueError) as error:
        if isinstance(error, OSError) and error.errno != errno.EINVAL:  # a seek before the start
            raise
        raise DamagedArchiveError(f"{source}: the zip archive cannot be read ({error})") from None


def _is_wanted(name: str, endings: tuple[str, ...]) -> bool:
    is_hidden = any(part.startswith((".", "__MACOSX")) for part in PurePosixPath(name).parts)
    return name.lower().endswith(endings) and not is_hidden


def _local(name: str) -> str:
    """Zip takes a name with no flag for code page 437. Japanese Windows means Shift_JIS."""
    raw = name.encode("cp437", "replace")
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("cp932", "replace")


def _checked(chunks: Iterator[str], source: str) -> Iterator[str]:
    import gzip
    import lzma
    import zipfile
    import zlib

    try:
        yield from chunks
    except (EOFError, gzip.BadGzipFile, lzma.LZMAError, zipfile.BadZipFile, zlib.error) as error:
        raise DamagedArchiveError(f"{source}: the compressed data is damaged ({error})") from None
