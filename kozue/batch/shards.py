"""A source cut between sentences into shards. The same bytes always give the same shards."""

import json
import lzma
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from gzip import BadGzipFile
from typing import Any, NamedTuple

from kozue.batch.options import Options
from kozue.batch.sources import Source, unpacked
from kozue.errors import InputError
from kozue.text.charsets import DAMAGE
from kozue.text.decoding import stream_text
from kozue.text.lines import NumberedText, lines_in, sentences_in

_TEXT_FIELD, _ID_FIELD = "text", "id"
_BAD_BYTES = "holds bytes that are not valid in the file's encoding. Mend them, or use --encoding"


class Item(NamedTuple):
    """A sentence to parse, or a fault to report, or both."""

    passage: NumberedText | None
    record: Any = None  # the id of the JSON record that it is from
    fault: str | None = None


@dataclass(slots=True)
class Shard:
    place: str
    items: list[Item] = field(default_factory=list)
    bytes_read: int = 0


def cut(source: Source, options: Options) -> Iterator[Shard]:
    """Yield a source's shards.

    Damaged compression ends them early with an InputError. After any other failure to read, which
    may pass, the unfinished shard is withheld: it would stand for ever in the whole one's place.
    """
    shard, size, read = Shard(source.place), 0, 0
    damage = None
    with source.open() as file:
        chunks = stream_text(unpacked(file), source.place, options.encoding, mark_damage=True)
        find_items = _records if source.holds_records(options.field) else _text
        try:
            for item in find_items(chunks, source, options):
                shard.items.append(item)
                size += 1 + len(item.passage.text if item.passage else item.fault or "")
                if size >= options.shard_size:
                    shard.bytes_read, read = file.tell() - read, file.tell()
                    yield shard
                    shard, size = Shard(source.place), 0
        except (EOFError, BadGzipFile, zlib.error, lzma.LZMAError) as error:
            damage = InputError(f"{source.place}: the compressed data is damaged ({error})")
    if shard.items:
        shard.bytes_read = source.size - read
        yield shard
    if damage:
        raise damage


def _text(chunks: Iterable[str], source: Source, options: Options) -> Iterator[Item]:
    for passage in lines_in(chunks) if options.by_line else sentences_in(chunks):
        if DAMAGE in passage.text:
            blank = passage._replace(text="") if options.by_line else None
            yield Item(blank, fault=f"{source.place}:{passage.line}: a sentence {_BAD_BYTES}")
        else:
            yield Item(passage)


def _records(chunks: Iterable[str], source: Source, options: Options) -> Iterator[Item]:
    for line, _, written in lines_in(chunks):
        if not (written := written.lstrip("\ufeff").strip()):
            continue
        try:
            record, text = _record(written, options.field or _TEXT_FIELD)
        except InputError as error:
            yield Item(None, fault=f"{source.place}:{line}: the record {error}")
            continue
        record = f"{source.name}:{line}" if record is None else record
        for passage in lines_in([text]) if options.by_line else sentences_in([text]):
            yield Item(passage._replace(line=line), record)


def _record(written: str, text_field: str) -> tuple[Any, str]:
    if DAMAGE in written:
        raise InputError(_BAD_BYTES)
    try:
        fields = json.loads(written, strict=False)
    except (ValueError, RecursionError) as error:
        cause = getattr(error, "msg", "too large or too deep")
        raise InputError(f"is not JSON ({cause}). Write one whole object a line") from None
    if not isinstance(fields, dict):
        raise InputError("is not a JSON object. Write one object a line")
    if text_field not in fields:
        names = ", ".join(map(repr, fields))[:200]
        raise InputError(f"has no field {text_field!r}, only [{names}]. Name one with --field")
    if not isinstance(text := fields[text_field], str):
        raise InputError(f"has no string in its field {text_field!r}")
    return fields.get(_ID_FIELD), text
