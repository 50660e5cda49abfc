"""Dictionary forms: from the word list where it has the word, and else by conjugation."""

from unicodedata import normalize

from kozue.analysis.heads import (
    CAUSATIVE_ENDINGS,
    PASSIVE_ENDINGS,
    SHORT_CAUSATIVE_ENDINGS,
    HeadedTree,
)
from kozue.analysis.memo import Memo
from kozue.analysis.tags import AUXILIARIES, spaced
from kozue_segmenter.folding import fold
from kozue_segmenter.wordlist import LONGEST, Entry, WordList

_INFLECTED = AUXILIARIES | {"VB", "ADJI"}
_VERBS = frozenset({"VB", "VB0", "VB2", "VB3", "PASS"})


def _table(forms: dict[str, str]) -> dict[str, str]:
    return {form: lemma for lemma, row in forms.items() for form in (lemma, *row.split())}


_AUXILIARY_FORMS = _table(
    {
        "だ": "で な に の だっ だろ だろう なら じゃ",
        "です": "でし でしょ でしょう",
        "ます": "まし ませ ましょ ましょう ますれ",
        "ない": "なかっ なく なけれ なかろ なきゃ なくっ なさ",
        "ぬ": "ん ず ずに ざる ね",
        "たい": "たく たかっ たけれ",
        "た": "たら たろ たろう",
        "べし": "べき べく べから",
        "がる": "がっ がり がら",
    }
)
# Forms that are irregular, or that the word list would give to a rarer verb.
_VERB_FORMS = _table(
    {
        "する": "し さ せ す すれ しろ しよ せよ しよう",
        "くる": "き こ こい こよ",
        "来る": "来 来い 来れ 来よ",
        "ある": "あっ あり あろ",
        "いる": "い",
        "できる": "でき",
        "ちょうだい": "",
        "なる": "なっ なり なら",
        "おる": "おり おら おっ",
        "いく": "いっ いき いか",
        "行く": "行っ",
        "ござる": "ござい",
        "なさる": "なさい",
        "くださる": "ください",
        "下さる": "下さい 下すっ",
        "いらっしゃる": "いらっしゃい",
        "おっしゃる": "おっしゃい",
    }
)
_VOICE_FORMS = {
    stem + ending: stem + "る"
    for stem in spaced("せ させ しめ れ られ")
    for ending in ("", *"るれろよ")
}
# Two verbs share each of these forms. A phrase with this particle in the clause picks the second.
HOMOGRAPHS = {"行っ": ("を", "行う"), "いっ": ("と", "いう"), "通っ": ("に", "通う")}

# The next word says which stem a word is. The stems have the word list's names.
_STEM_BEFORE = (
    dict.fromkeys(spaced("た て たら たり ちゃ てる ちゃっ ちゃう とく"), "連用タ")
    | dict.fromkeys(spaced("だ で だら だり でる じゃ じゃっ じゃう"), "連用ダ")
    | dict.fromkeys(spaced("ます まし ませ ましょ ましょう たい たく たかっ ながら つつ"), "連用形")
    | dict.fromkeys(spaced("なさい そう やすい にくい に 、 ,"), "連用形")
    | dict.fromkeys(spaced("ない なかっ なく なけれ なきゃ ず ずに ぬ ざる よう"), "未然")
    | dict.fromkeys(CAUSATIVE_ENDINGS | PASSIVE_ENDINGS, "未然")
    | {"ば": "仮定形", "う": "未然ウ"}
)
_STEM_BEFORE_PHRASE = {"な": "未然", "ね": "未然", "よ": "未然", "う": "未然ウ", "ば": "仮定形"}
_STEM_BEFORE_PHRASE |= {"て": "連用タ", "た": "連用タ"}
_FORMS_OF_STEM = {
    "連用タ": ("連用タ", "連用形"),
    "連用ダ": ("連用タ", "基本形"),
    "連用形": ("連用形", "基本形"),
    "未然": ("未然形", "未然レル", "未然ヌ", "基本形"),
    "未然ウ": ("未然ウ",),
    "仮定形": ("仮定形", "未然形"),
    "": ("基本形", "連用形", "命令"),
}

_U_ROW = "うくぐすつぬぶむる"
_A_ROW = dict(zip("わかがさたなばまら", _U_ROW, strict=True))
_I_ROW = dict(zip("いきぎしちにびみり", _U_ROW, strict=True))
_E_ROW = dict(zip("えけげせてねべめれ", _U_ROW, strict=True))
_O_ROW = dict(zip("おこごそとのぼもろ", _U_ROW, strict=True))
_ADJECTIVE_ENDINGS = ("かっ", "けれ", "かろ", "くっ", "く", "き", "い")


class Lemmatiser:
    def __init__(self, wordlist: WordList | None) -> None:
        self._wordlist = wordlist
        self._known = Memo(self._lemma)

    def lemmas(self, tree: HeadedTree) -> list[str]:
        """Return each word's dictionary form. What does not inflect stays as it was typed."""
        typed, words, tags = tree.typed, tree.words, tree.tags
        lemmas = typed.copy()
        last = len(words) - 1
        for i, tag in enumerate(tags):
            if tag not in _INFLECTED:
                continue
            following, following_tag = (words[i + 1], tags[i + 1]) if i < last else ("", "")
            if tag == "VB" and (following_tag == "VB0" or words[i].startswith(("お", "御"))):
                if verb := self._honoured(typed[i]):
                    lemmas[i] = verb
                    continue
                if following_tag == "VB0":
                    lemmas[i] = typed[i] + "する"
                    continue
            stem = _STEM_BEFORE.get(following, "")
            if following in SHORT_CAUSATIVE_ENDINGS and following_tag == "VB2":
                stem = "未然" if words[i][-1:] in _A_ROW else stem
            elif following_tag == "MD" and not stem:
                stem = _STEM_BEFORE_PHRASE.get(following[:1], "")
            if tag == "VB2" and words[i] in _VOICE_FORMS:
                tag = "PASS"
            lemmas[i] = self._known[typed[i], tag, stem]
        return lemmas

    def uncaused(self, lemma: str) -> str | None:
        """Return 走る for 走らせる or 走らす, unless the word list has no such pair."""
        stem = lemma[:-2] if lemma.endswith("せる") else lemma[:-1] if lemma.endswith("す") else ""
        if len(stem) < 2 or stem[-1] not in _A_ROW:
            return None
        plain = stem[:-1] + _A_ROW[stem[-1]]
        if not any(e.conjugation.startswith("五段") for e in self._entries(plain, "動詞")):
            return None
        return None if lemma.endswith("せる") and self._entries(lemma, "動詞") else plain

    def _honoured(self, word: str) -> str | None:
        """Return 待つ for the お待ち of お待ちする or お待ちください."""
        if len(word) > 2 and word[0] in "お御" and word[1] >= "一" and word[-1] in _I_ROW | _E_ROW:
            return self._known[word[1:], "VB", "連用形"]
        return None

    def _lemma(self, key: tuple[str, str, str]) -> str:
        typed, tag, stem = key
        folded = fold(typed)
        word = folded.text
        lemma = self._look_up(word, tag, stem) if word else word
        kept = min(len(word), len(lemma))
        while word[:kept] != lemma[:kept]:
            kept -= 1
        if kept == len(word) == len(lemma):
            return typed
        return typed[: folded.ends[kept - 1] if kept else 0] + lemma[kept:]

    def _look_up(self, word: str, tag: str, stem: str) -> str:
        if tag == "PASS" and word in _VOICE_FORMS:
            return _VOICE_FORMS[word]
        if tag in _VERBS:
            if word in _VERB_FORMS:
                return _VERB_FORMS[word]
            lemma = self._listed_verb(word, stem) or _conjugate_verb(word, stem)
            return lemma + "る" if self._is_short_for_suru(lemma) else lemma
        if tag == "AXD":
            return "た" if word in ("だ", "たろ", "たろう") else word
        if tag in ("ADJI", "ADJI3"):
            if word in ("なし", "なさ"):
                return "ない"
            entry = _fitting(self._entries(word, "形容詞"), stem)
            return entry.lemma(word) if entry else _conjugate_adjective(word)
        if word in _AUXILIARY_FORMS:
            return "な" if (word, tag) == ("な", "NEG") else _AUXILIARY_FORMS[word]
        if tag == "MD" and word.endswith("とし"):
            return word[:-1] + "する"
        return _conjugate_adjective(word) if word.endswith(("かっ", "けれ", "く")) else word

    def _listed_verb(self, word: str, stem: str) -> str | None:
        """An unlisted compound, such as 書き散らかし, conjugates as its last part does."""
        for start in range(max(0, len(word) - LONGEST), max(1, len(word) - 1)):
            if start and word[start] < "一":
                continue
            entry = _fitting(self._entries(word[start:], "動詞"), stem)
            if entry and entry.lemma(word)[-1] in _U_ROW:
                return entry.lemma(word)
        return None

    def _is_short_for_suru(self, lemma: str) -> bool:
        """The word list has both 愛す and 愛する, which share their stems."""
        if len(lemma) != 2 or lemma[1] != "す" or lemma[0] < "一" or lemma[0] in "推訳託課略表熟":
            return False
        return any(e.conjugation.startswith("サ変") for e in self._entries(lemma + "る", "動詞"))

    def _entries(self, word: str, part_of_speech: str) -> list[Entry]:
        entries = self._wordlist.look_up(word) if self._wordlist else []
        return [entry for entry in entries if entry.pos.startswith(part_of_speech)]


def plain(lemma: str) -> str:
    """Return the spelling under which the valence lexicon keeps a lemma."""
    return normalize("NFKC", lemma)


def _fitting(entries: list[Entry], stem: str) -> Entry | None:
    """Return the commonest entry whose form can stand before the next word."""
    for form in _FORMS_OF_STEM[stem]:
        for entry in entries:
            if entry.form.startswith(form) and _takes(entry, stem):
                return entry
    return next((e for e in entries if not e.form.startswith(("仮定", "命令"))), None)


def _takes(entry: Entry, stem: str) -> bool:
    if stem not in ("連用タ", "連用ダ") or not entry.conjugation.startswith("五段"):
        return stem != "連用ダ" or entry.form == "基本形"
    row = entry.conjugation[3]
    if entry.form == "連用形":
        return row == "サ"
    return entry.form == "基本形" or (row in "ガナバマ") == (stem == "連用ダ")


def _conjugate_verb(word: str, stem: str) -> str:
    root, last = word[:-1], word[-1]
    if not "ぁ" <= last <= "ん":
        return word + "る" if stem in ("連用タ", "未然") or (stem and len(word) == 1) else word
    if not root or last in _U_ROW:
        return word if last in _U_ROW else word + "る"
    if last == "っ":
        return root + ("く" if root.endswith("行") else "る")
    if last == "ん":
        return root + "む"
    if stem in ("連用タ", "連用ダ") and last == "い":
        return root + ("く" if stem == "連用タ" else "ぐ")
    if stem == "仮定形" and last in _E_ROW:
        return root + _E_ROW[last]
    if last in _I_ROW and (last == "し" or stem not in ("連用タ", "未然")):
        return root + _I_ROW[last]
    ending = _A_ROW.get(last) or _O_ROW.get(last)
    return root + ending if ending else word + "る"


def _conjugate_adjective(word: str) -> str:
    for ending in _ADJECTIVE_ENDINGS:
        if word.endswith(ending) and len(word) > len(ending):
            return word.removesuffix(ending) + "い"
    return word + "い" if word[-1] == "し" or not "ぁ" <= word[-1] <= "ー" else word
