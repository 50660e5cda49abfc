"""What a worker does: load the parser once, and turn shards into output."""

from __future__ import annotations

import threading
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from kozue import Parser
from kozue.errors import LimitError, ModelError
from kozue.formats import printed
from kozue.formats.json import json_line
from kozue.model import Model
from kozue.sentence import Sentence
from kozue.userdict import UserDictionary

if TYPE_CHECKING:
    from kozue.batch.options import Options
    from kozue.batch.shards import Shard

_lock = threading.Lock()
_loaded: dict[tuple[str, str], Parser] = {}
_KEPT = 2  # parsers, so that two jobs can share a cluster


@dataclass(frozen=True, slots=True)
class Recipe:
    """All that a worker needs to build the client's parser."""

    files: Mapping[str, bytes] | None  # None for the default model, which every worker has
    engine: str
    guide: bool
    user_dict: UserDictionary | None
    model_id: str
    fingerprint: str


@dataclass(frozen=True, slots=True)
class Parsed:
    output: bytes
    sentences: int
    faults: list[str]


def parse_shard(name: str, shard: Shard, options: Options, recipe: Recipe) -> Parsed:
    parser = _parser(recipe)
    passages = [(passage.start, passage.text) for passage, _, _ in shard.items if passage]
    sentences = parser.parse_each(passages, pretokenised=options.words, n_best=options.n_best)
    parts, faults, count = [], [], 0
    for number, (passage, record, fault) in enumerate(shard.items, 1):
        if fault:
            faults.append(fault)
        if passage is None:
            continue
        try:
            sentence = next(sentences)
        except LimitError as error:
            faults.append(f"{shard.place}:{passage.line}: {error}")
            if not options.by_line:
                continue
            sentence = parser.parse_sentence("", start=passage.start, n_best=options.n_best)
        count += bool(sentence.offsets)
        parts.append(
            _output(sentence, record, options.format, f"{name.partition('.')[0]}-{number}")
        )
    return Parsed("".join(parts).encode(errors="backslashreplace"), count, faults)


def _output(sentence: Sentence, record: Any, format: str, name: str) -> str:
    if record is None:
        return printed(sentence, format, name)
    if format == "json":
        return json_line({"id": record, **sentence.to_dict()}) + "\n"
    is_plain = isinstance(record, str) and record.isprintable() and not record.startswith('"')
    label = record if is_plain else json_line(record)
    text = printed(sentence, format, name)
    if format in ("bracket", "svg"):
        return "\n".join(line and f"{label}\t{line}" for line in text.split("\n"))
    return text and f"# id = {label}\n{text}"


def _parser(recipe: Recipe) -> Parser:
    key = recipe.fingerprint, recipe.engine
    with _lock:
        if key not in _loaded:
            model = Model.load() if recipe.files is None else Model(recipe.files, "the client")
            parser = Parser(model, recipe.engine, recipe.guide, recipe.user_dict)
            if parser.fingerprint != recipe.fingerprint:
                raise ModelError(
                    "a worker has another release of kozue than this command."
                    " Install the same one everywhere"
                )
            if len(_loaded) == _KEPT:
                del _loaded[next(iter(_loaded))]
            _loaded[key] = parser
        return _loaded[key]
