"""The pipeline's component: it parses a Doc's sentences, and saves what it parses with."""

import tempfile
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import regex
import srsly
from spacy.language import Language
from spacy.tokens import Doc, Token

from kozue.errors import ModelError, file_errors
from kozue.spacy.annotation import annotate
from kozue.spacy.extensions import add_extensions
from kozue.spacy.noun_chunks import noun_chunks
from kozue_segmenter.characters import GAPS

if TYPE_CHECKING:
    from kozue.parser import Parser
    from kozue.sentence import Sentence

NAME = "kozue"
VERSION = 1  # of a saved component

_SAVED = "kozue.msgpack"
_GAP = regex.compile(f"[{GAPS}]")
_ALL_GAPS = regex.compile(f"[{GAPS}]+")


@Language.factory(
    NAME,
    default_config={
        "model": None,
        "engine": "fast",
        "guide": True,
        "user_dict": None,
        "morphemes": False,
    },
    assigns=[
        "token.tag",
        "token.pos",
        "token.lemma",
        "token.head",
        "token.dep",
        "token.is_sent_start",
        "doc.sents",
        "doc.spans",
    ],
)
def make_component(
    nlp: Language,
    name: str,
    model: str | None,
    engine: str,
    guide: bool | str,
    user_dict: str | None,
    morphemes: bool,
) -> "Component":
    add_extensions()
    # spaCy's own noun chunks for Japanese leave out objects.
    nlp.vocab.get_noun_chunks = noun_chunks  # type: ignore[assignment]
    return Component(model, engine, guide, user_dict, morphemes)


class Component:
    """Keeps a Doc's tokens, and its sentences if it has them."""

    def __init__(
        self,
        model: str | None = None,
        engine: str = "fast",
        guide: bool | str = True,
        user_dict: str | None = None,
        morphemes: bool = False,
    ) -> None:
        self._model, self._user_dict = model, user_dict
        self._engine, self._guide, self._morphemes = engine, guide, morphemes
        # The files are read on first use, because a saved pipeline brings its own.
        self._saved: dict[str, Any] | None = None
        self._parser: Parser | None = None

    @property
    def parser(self) -> "Parser":
        if self._parser is None:
            self._parser = self._new_parser()
        return self._parser

    def initialize(self, get_examples: object = None, *, nlp: object = None) -> None:
        """Read the model and the user dictionary now, so that their errors come at once."""
        self.parser.parse_sentences([], morphemes=self._morphemes)

    def __call__(self, doc: Doc) -> Doc:
        return next(self.pipe([doc]))

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        stream = iter(stream)
        while docs := list(islice(stream, batch_size)):
            sentences = [self._sentences(doc) for doc in docs]
            texts = (_text(words) for own in sentences for words in own)
            parsed = self.parser.parse_each(((0, t) for t in texts), morphemes=self._morphemes)
            for doc, own in zip(docs, sentences, strict=True):
                pairs = zip(own, islice(parsed, len(own)), strict=True)
                annotate(doc, [(words, self._fitted(words, found)) for words, found in pairs])
                yield doc

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        data: bytes = srsly.msgpack_dumps(self._files())
        return data

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        try:
            saved = srsly.msgpack_loads(data)
            is_known = saved["version"] <= VERSION and {"model", "user_dict"} <= saved.keys()
        except (ValueError, KeyError, TypeError):
            raise ModelError("the pipeline's kozue component is damaged. Save it again") from None
        if not is_known:
            raise ModelError("the pipeline was saved by a newer kozue. Upgrade")
        self._saved, self._parser = saved, None
        return self

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(parents=True, exist_ok=True)
        (Path(path) / _SAVED).write_bytes(self.to_bytes())

    @file_errors()
    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> Self:
        return self.from_bytes((Path(path) / _SAVED).read_bytes())

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_parser": None}

    @file_errors()
    def _files(self) -> dict[str, Any]:
        """Return the user's model and dictionary. The default model is in every installation."""
        from kozue.model import Model

        if self._saved is None:
            self._saved = {
                "version": VERSION,
                "model": None if self._model is None else dict(Model.load(self._model).files),
                "user_dict": None
                if self._user_dict is None
                else Path(self._user_dict).read_bytes(),
            }
        return self._saved

    def _new_parser(self) -> "Parser":
        from kozue.model import Model
        from kozue.parser import Parser

        if self._saved is None:
            parser = Parser(self._model, self._engine, self._guide, self._user_dict)
            self._files()  # as they are now, should they change before the pipeline is saved
            return parser
        files, words = self._saved["model"], self._saved["user_dict"]
        model = None if files is None else Model(files, self._model or "the saved pipeline")
        if words is None:
            return Parser(model, self._engine, self._guide)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, Path(self._user_dict or "words").name)
            path.write_bytes(words)
            return Parser(model, self._engine, self._guide, path)

    def _sentences(self, doc: Doc) -> list[list[Token]]:
        """Return the words of each sentence: its tokens, less those that are only a gap."""
        if doc.has_annotation("SENT_START"):
            firsts = [sentence.start for sentence in doc.sents]
        else:
            places = [token.idx for token in doc]
            firsts = [bisect_left(places, start) for start, _ in self.parser.split(doc.text)]
        sentences = (
            [token for token in doc[first:stop] if not _ALL_GAPS.fullmatch(token.text)]
            for first, stop in pairwise([0, *firsts[1:], len(doc)])
        )
        return [words for words in sentences if words]

    def _fitted(self, words: Sequence[Token], parsed: "Sentence") -> "Sentence":
        """Return the parse of the raw text if it has these words, or else a parse of the words."""
        first = words[0].idx
        if parsed.spans == tuple((w.idx - first, w.idx - first + len(w)) for w in words):
            return parsed
        unspaced = [_GAP.sub("_", word.text) for word in words]
        return self.parser.parse_words([unspaced], morphemes=self._morphemes)[0]


def _text(words: Sequence[Token]) -> str:
    return words[0].doc[words[0].i : words[-1].i + 1].text
