"""Coarse classes of nouns, which hint at the role that a phrase plays."""

import re

from kozue.analysis.memo import Memo
from kozue.analysis.tags import spaced
from kozue_segmenter.wordlist import WordList

ANIMATE, TIME = "animate", "time"

_ANIMATE_ENDINGS = spaced(
    "人 者 員 長 師 士 手 客 氏 君 様 達 僧 王 医 優 将 兵 民 主 官 友 童 児 婦"
    " さん ちゃん くん さま たち 男 女 父 母 兄 姉 弟 妹 娘 孫 妻 夫 親 息子 子供 子ども の子"
    " 赤ん坊 家族 少年 青年 先生 学生 年生 校生 生徒 弟子 先輩 後輩 上司 部下 同僚 仲間 監督"
    " コーチ 教授 大臣 首相 大統領 作家 画家 治家 楽家 門家 農家 大工 警察 刑事 泥棒 強盗 敵"
    " ファン スタッフ 犬 猫 鳥 馬 牛 豚 羊 猿 熊 狼 狐 虎 鼠 蛇 蜂 蚊 虫 兎 鹿 猪 鮫"
    " ライオン カラス ネコ イヌ ネズミ ウサギ キツネ クマ サル ヘビ ハチ サメ オオカミ"
)
_JAPANESE_ENDING = re.compile("[々ぁ-ー一-鿿]+$")
_LONGEST_ENDING = 6
_THINGS = spaced("両手 右手 左手 片手 切手 拍手 相手 模様 成長 延長 身長 発達")
_PERSONAL_PRONOUN_STARTS = spaced(
    "私 僕 俺 彼 君 我 自 皆 誰 わた ぼく おれ あなた きみ だれ みな みんな お前 おまえ 全員"
)


class NounClasses(Memo[tuple[str, str], str]):
    """Maps a word and its tag to a class."""

    def __init__(self, actors: frozenset[str], wordlist: WordList | None) -> None:
        super().__init__(self._classify)
        self._actors = actors
        self._wordlist = wordlist

    def _classify(self, key: tuple[str, str]) -> str:
        word, tag = key
        if tag in ("PRO", "WPRO", "Q", "QN"):
            return ANIMATE if word.startswith(_PERSONAL_PRONOUN_STARTS) else tag
        if tag == "CL":
            return TIME if word.startswith(("年", "月", "日", "時", "分", "世紀")) else tag
        if tag not in ("N", "NPR"):
            return tag
        is_thing = word in ("手", "様") or word.endswith(_THINGS)
        if word in self._actors or (word.endswith(_ANIMATE_ENDINGS) and not is_thing):
            return ANIMATE
        part_of_speech = self._part_of_speech(word)
        if "副詞可能" in part_of_speech:
            return TIME
        if "人名" in part_of_speech:
            return ANIMATE if tag == "NPR" else tag
        return "-".join([tag, *part_of_speech.split("-")[1:3]])

    def _part_of_speech(self, word: str) -> str:
        """Return that of the longest listed noun that ends the word."""
        if self._wordlist:
            ending = _JAPANESE_ENDING.search(word[-_LONGEST_ENDING:])
            letters = ending[0] if ending else ""
            for start in range(len(letters)):
                for entry in self._wordlist.look_up(letters[start:]):
                    if entry.pos.startswith("名詞"):
                        return entry.pos
        return ""
