"""Coarse classes of nouns, which hint at the role that a phrase plays."""

from kozue.analysis.memo import Memo
from segmenter.folding import fold_word
from segmenter.wordlist import WordList

ANIMATE = "animate"

_ANIMATE_ENDINGS = (
    *"人者員長師士手客氏君様達僧王女男父母兄姉弟妹娘孫妻夫親友童児婦主官民犬猫鳥馬牛猿熊",
    *"さん ちゃん くん さま たち 先生 学生 生徒 息子 子供 子ども の子 少年 青年 先輩 後輩".split(),
)
_THINGS = frozenset({"手", "両手", "右手", "左手", "切手", "様", "模様", "成長", "延長", "身長"})
_PERSONAL_PRONOUN_STARTS = (*"私僕俺彼君我自皆誰", "わた", "ぼく", "おれ", "あなた", "きみ", "だれ")


class NounClasses(Memo[tuple[str, str], str]):
    """Maps a word and its tag to a class."""

    def __init__(self, actors: frozenset[str], wordlist: WordList | None) -> None:
        super().__init__(self._classify)
        self._actors = actors
        self._wordlist = wordlist

    def _classify(self, key: tuple[str, str]) -> str:
        word, tag = key
        if tag in ("PRO", "WPRO"):
            return ANIMATE if word.startswith(_PERSONAL_PRONOUN_STARTS) else tag
        if tag not in ("N", "NPR"):
            return tag
        if word in self._actors or (word.endswith(_ANIMATE_ENDINGS) and word not in _THINGS):
            return ANIMATE
        part_of_speech = self._part_of_speech(word)
        if "人名" in part_of_speech:
            return ANIMATE if tag == "NPR" else tag
        return "-".join([tag, *part_of_speech.split("-")[1:3]])

    def _part_of_speech(self, word: str) -> str:
        """Return that of the longest listed noun that ends the word."""
        if self._wordlist:
            folded = fold_word(word[-8:])
            for start in range(len(folded)):
                for entry in self._wordlist.look_up(folded[start:]):
                    if entry.pos.startswith("名詞"):
                        return entry.pos
        return ""
