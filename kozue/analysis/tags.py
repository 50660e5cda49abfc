"""Classes of Keyaki's tags, and the nearest of those tags for a word under any other."""

import unicodedata

from kozue_grammars.tree import category
from kozue_segmenter.folding import fold_word
from kozue_segmenter.wordlist import WordList


def spaced(words: str) -> tuple[str, ...]:
    return tuple(words.split())


OPENER, CLOSER = "-LRB-", "-RRB-"
PUNCTUATION = frozenset({"PU", OPENER, CLOSER})
AUXILIARIES = frozenset({"VB0", "VB2", "VB3", "AX", "AXD", "MD", "NEG", "NEG3", "PASS", "ADJI3"})
ENDINGS = AUXILIARIES | {"P", "FN"}
FUNCTION_WORDS = ENDINGS | PUNCTUATION
PREDICATES = frozenset({"VB", "ADJI", "ADJN"})
NOUNS = frozenset({"N", "NPR", "PRO", "WPRO", "Q", "QN", "NUM", "WNUM", "CL", "FW"})
ADNOMINALS = frozenset({"D", "WD", "PNL"})
ADVERBS = frozenset({"ADV", "WADV"})
ASIDES = frozenset({"CONJ", "INTJ", "SYM", "LS"})
KNOWN = FUNCTION_WORDS | PREDICATES | NOUNS | ADNOMINALS | ADVERBS | ASIDES

# A bracket is one whatever its tag: Keyaki has few kinds, so a parser takes others for nouns.
BRACKETS = dict.fromkeys("「『([{【〔〈《“‘", OPENER) | dict.fromkeys("」』)]}】〕〉》”’", CLOSER)

_BY_WORD = (
    dict.fromkeys(spaced("が を に は も の と で へ や か から まで より て ば"), "P")
    | dict.fromkeys(spaced("れ れる られ られる"), "PASS")
    | dict.fromkeys(spaced("せ せる させ させる"), "VB2")
    | {"た": "AXD"}
)
_BY_PART_OF_SPEECH = {
    "助詞": "P",
    "助動詞": "AX",
    "動詞": "VB",
    "形容詞": "ADJI",
    "副詞": "ADV",
    "連体詞": "D",
    "接続詞": "CONJ",
    "感動詞": "INTJ",
}


def nearest_tag(word: str, tag: str, wordlist: WordList | None) -> str:
    """Return a tag of KNOWN: the given one less its marks, or else the word's likeliest."""
    if category(tag) in KNOWN:
        return category(tag)
    if word in _BY_WORD:
        return _BY_WORD[word]
    if len(word) == 1 and unicodedata.category(word).startswith("P"):
        return "PU"
    entries = wordlist.look_up(fold_word(word)) if wordlist else []
    return _BY_PART_OF_SPEECH.get(entries[0].pos.partition("-")[0], "N") if entries else "N"
