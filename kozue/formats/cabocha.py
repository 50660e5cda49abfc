"""CaboCha's lattice layout (its -f1), with IPADIC's names for the parts of speech."""

from __future__ import annotations

from typing import TYPE_CHECKING

from kozue.analysis.derivation import chunk_head
from kozue.analysis.tags import CLOSER, ENDINGS, OPENER

if TYPE_CHECKING:
    from kozue.sentence import Sentence

_TAGS = {
    "名詞,一般": "N Q QN FW",
    "名詞,固有名詞": "NPR",
    "名詞,代名詞": "PRO WPRO",
    "名詞,数": "NUM WNUM LS",
    "名詞,接尾": "CL",
    "名詞,非自立": "FN",
    "名詞,形容動詞語幹": "ADJN",
    "動詞,自立": "VB VB0",
    "動詞,非自立": "VB2 VB3",
    "動詞,接尾": "PASS",
    "形容詞,自立": "ADJI",
    "形容詞,非自立": "ADJI3",
    "助動詞,*": "AX AXD MD NEG NEG3",
    "助詞,*": "P",
    "副詞,*": "ADV WADV",
    "連体詞,*": "D WD PNL",
    "接続詞,*": "CONJ",
    "感動詞,*": "INTJ",
    "記号,一般": "PU SYM",
    "記号,括弧開": OPENER,
    "記号,括弧閉": CLOSER,
}
_PARTS_OF_SPEECH = {tag: name for name, tags in _TAGS.items() for tag in tags.split()}
_STOPS = dict.fromkeys("。．.｡", "記号,句点") | dict.fromkeys("、，,､", "記号,読点")


def render(sentence: Sentence) -> str:
    tokens, analysis = sentence.tokens, sentence.analysis
    lines = []
    for index, (start, end, head) in enumerate(analysis.chunks):
        tags = list(analysis.tags[start:end])
        content = chunk_head(tags)
        function = max([content, *[at for at, tag in enumerate(tags) if tag in ENDINGS]])
        lines.append(f"* {index} {head}D {content}/{function} 0.000000")
        for token, tag, following in zip(tokens[start:end], tags, [*tags[1:], ""], strict=True):
            name, lemma = _STOPS.get(token.text) or _PARTS_OF_SPEECH[tag], token.lemma
            if (tag, following) == ("VB", "VB0") and lemma == token.text + "する":
                name, lemma = "名詞,サ変接続", token.text
            features = f"{name},*,*,*,*,{_feature(lemma)},{_feature(token.reading)},*"
            lines.append(f"{token.text}\t{features}")
    return "\n".join([*lines, "EOS"])


def _feature(value: str | None) -> str:
    """Readers split the features at commas. MeCab too gives * where it has no value."""
    return value if value and "," not in value and '"' not in value else "*"
