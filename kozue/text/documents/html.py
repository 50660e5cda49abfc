"""The prose of an HTML page, by the standard library's parser."""

import re
from collections.abc import Iterable, Iterator
from html import unescape
from html.parser import HTMLParser

from kozue.text.documents.elements import Elements
from kozue.text.documents.prose import Prose

_RAW = ("script", "style")
_MASK = "\ufffd"
_REFERENCE = re.compile(r"&(?:#[0-9]{1,10}|#[xX][0-9a-fA-F]{1,8}|[a-zA-Z][a-zA-Z0-9]{1,31});?")
_CDATA = re.compile(r"<!\[CDATA\[|\]\]>")
_NOT_DISPLAYED = re.compile(r"display\s*:\s*none", re.IGNORECASE)
# Hiragana outside a value, or a quote that closes at the next tag's, shows a missing > or ".
_WHOLE = re.compile(
    r"""</?[a-zA-Z](?:
          [^<>=。ぁ-ゖ]++
        | =\ *+(?: (?:"[^"]*+"|'[^']*+')(?=[\s/>,;"']|[-\w]{1,50}=) | (?!["'])[^\s<>]*+ )
        ){0,400}+>
    | <[!?][^<>]*+>""",
    re.VERBOSE,
)


def read(chunks: Iterable[str]) -> Iterator[Prose]:
    elements = Elements()
    add_html(Prose.at("".join(chunks)), elements)
    return elements.blocks()


def add_html(source: Prose, elements: Elements) -> None:
    parser = _Parser(source, elements)
    parser.feed(_masked(source.text))
    parser.close()


class _Parser(HTMLParser):
    CDATA_CONTENT_ELEMENTS = _RAW  # type: ignore[misc,assignment,unused-ignore]
    RCDATA_CONTENT_ELEMENTS = ()  # type: ignore[misc,assignment,unused-ignore]

    def __init__(self, source: Prose, elements: Elements) -> None:
        super().__init__(convert_charrefs=False)
        self._source, self._elements = source, elements

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = dict(attrs)
        is_hidden = "hidden" in values or bool(_NOT_DISPLAYED.search(values.get("style") or ""))
        self._elements.start(tag, is_hidden=is_hidden and tag not in ("html", "body"))

    def handle_endtag(self, tag: str) -> None:
        self._elements.end(tag)

    def handle_data(self, data: str) -> None:
        _, start = self.getpos()
        text = self._source[start : start + len(data)]
        self._elements.add(text.sub(_REFERENCE, _character))


def _character(reference: re.Match[str]) -> str:
    """`unescape` also reads the start of a longer word: the &copy of ?a=1&copyright=2."""
    text = unescape(reference[0])
    return text if reference[0][-1] == ";" or len(text) == 1 else reference[0]


def _masked(source: str) -> str:
    """Return the source on one line and at the same length, with only whole markup left in it.

    A column is then an offset. And the parser never meets markup that does not end, on which it
    takes quadratic time, raises or drops the rest, depending on the release of Python.
    """
    text = source.replace("\n", " ").replace("\r", " ").replace("&", _MASK).replace("\0", _MASK)
    text = _CDATA.sub(lambda mark: "<!" + " " * (len(mark[0]) - 3) + ">", text)
    text = text.replace("<![", "<! ")
    last_comment = text.rfind("-->")
    last_end = {
        found[1].lower(): found.start() for found in re.finditer(r"(?ai)</(script|style) *>", text)
    }

    def mask(opener: re.Match[str]) -> str:
        at = opener.start()
        if text.startswith("<!--", at):
            is_whole = last_comment >= at + 4
        elif tag := _WHOLE.match(text, at):
            raw = opener[1]
            is_whole = not raw or last_end.get(raw.lower(), -1) >= tag.end() or tag[0][-2] == "/"
        else:
            is_whole = False
        return "<" if is_whole else _MASK

    return re.sub(r"(?ai)<(?=(script|style)(?![-\w]))?", mask, text)
