"""Text as the models look it up: no gaps, one character per grapheme cluster, one width."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import regex
from numpy.typing import NDArray

NEVER, FREE, ALWAYS = -1, 0, 1

# A whole address is looked up as this one letter, which the models take for a noun.
_ADDRESS_STAND_IN = "Ｘ"
_UNREADABLE = "\ufffd"

_GAPS = r"\p{White_Space}\p{Cc}\ufeff"
_RUN = regex.compile(rf"[^{_GAPS}]+")
_CLUSTER = regex.compile(r"\X")
_NEEDS_CLUSTERS = regex.compile(rf"[{_GAPS}\p{{Cs}}\P{{GCB=Other}}\P{{NFC_QC=Y}}]")
_ADDRESS = regex.compile(r"https?://[!#-'*-;=?-~]+|(?<![\w.+-])[\w.+-]+@[\w-]+(?:\.[\w-]+)+", regex.A)
_LOOSE_MARK = regex.compile(r"(?<![０-９Ａ-Ｚａ-ｚ])．|．(?![０-９Ａ-Ｚａ-ｚ])|(?<![０-９])，|，(?![０-９])")
_UNBREAKABLE = regex.compile(r"[０-９](?:[．，]?[０-９])+|[Ａ-Ｚａ-ｚ]{2,}")
_WIDTHS = (
    {code: code + 0xFEE0 for code in range(0x21, 0x7F)}
    | {code: ord(unicodedata.normalize("NFKC", chr(code))) for code in range(0xFF61, 0xFFA0)}
    | {ord("〜"): ord("～"), ord("—"): ord("―"), ord("−"): ord("－")}
)


@dataclass(frozen=True, slots=True)
class Folded:
    """Character i of `text` stands for `original[starts[i]:ends[i]]`."""

    text: str
    starts: Sequence[int]
    ends: Sequence[int]
    cuts: NDArray[np.int8]  # before each character and after the last: NEVER, FREE or ALWAYS


def fold(original: str) -> Folded:
    """Fold a sentence, and mark where a word may not, may or must end."""
    starts: Sequence[int]
    ends: Sequence[int]
    forced: list[int] = []
    if "@" in original or "://" in original or _NEEDS_CLUSTERS.search(original):
        text, starts, ends, forced = _fold_clusters(original)
    else:
        text = original.translate(_WIDTHS)
        starts, ends = range(len(text)), range(1, len(text) + 1)
    if "．" in text or "，" in text:
        text = _LOOSE_MARK.sub(lambda mark: "。" if mark[0] == "．" else "、", text)
    cuts = np.zeros(len(text) + 1, np.int8)
    for match in _UNBREAKABLE.finditer(text):
        cuts[match.start() + 1 : match.end()] = NEVER
    if forced:
        cuts[forced] = ALWAYS
    cuts[0] = cuts[-1] = ALWAYS
    return Folded(text, starts, ends, cuts)


def fold_word(word: str) -> str:
    """Return the spelling under which a word is looked up."""
    return fold(word).text


def _fold_clusters(original: str) -> tuple[str, list[int], list[int], list[int]]:
    characters: list[str] = []
    starts: list[int] = []
    ends: list[int] = []
    forced = []
    for run in _RUN.finditer(original):
        forced.append(len(characters))
        addresses = dict(match.span() for match in _ADDRESS.finditer(run[0]))
        address_end = 0
        for cluster in _CLUSTER.finditer(run[0]):
            if cluster.start() < address_end:
                ends[-1] = run.start() + cluster.end()
                continue
            if cluster.start() in addresses:
                address_end = addresses[cluster.start()]
                forced += [len(characters), len(characters) + 1]
                characters.append(_ADDRESS_STAND_IN)
            else:
                characters.append(_fold_cluster(cluster[0]))
            starts.append(run.start() + cluster.start())
            ends.append(run.start() + cluster.end())
    return "".join(characters), starts, ends, forced


def _fold_cluster(cluster: str) -> str:
    first = unicodedata.normalize("NFC", cluster[:4].translate(_WIDTHS))[0].translate(_WIDTHS)
    return _UNREADABLE if "\ud800" <= first <= "\udfff" else first
