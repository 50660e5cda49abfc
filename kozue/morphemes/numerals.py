"""Numbers as they are said. Sudachi reads 10 as イチレイ, and 一本 as イチポン."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

from kozue.morphemes.morpheme import Morpheme

_DIGITS = "〇一二三四五六七八九"
_SOUNDS = dict(
    zip(
        _DIGITS + "十百千万億兆点何数",
        "ゼロ イチ ニ サン ヨン ゴ ロク ナナ ハチ キュウ"  # noqa: SIM905
        " ジュウ ヒャク セン マン オク チョウ テン ナン スウ".split(),
        strict=True,
    )
)
_AS_KANJI = str.maketrans("0123456789.", _DIGITS + "点")
_AS_FIGURES = str.maketrans(_DIGITS, "0123456789")
_POSITIONAL = re.compile(f"[{_DIGITS}]{{3,}}|[{_DIGITS}]*〇[{_DIGITS}]*")  # 二〇二四
_FIGURES = re.compile(r"(\d+(?:,\d{3}(?!\d))*)(\.\d+)?", re.ASCII)
_MOST_FIGURES = 16

# Counters before which a number's last sound may double: each one's own reading, and then its
# reading after ン where that differs.
_COUNTERS = {
    counter: (readings[0], readings[-1])
    for counter, *readings in (
        entry.split(":")
        for entry in """
        百:ヒャク:ビャク 千:セン:ゼン 兆:チョウ 点:テン
        本:ホン:ボン 匹:ヒキ:ビキ 杯:ハイ:バイ 分:フン:プン 発:ハツ:パツ 泊:ハク:パク 歩:ホ:ポ
        票:ヒョウ:ビョウ 編:ヘン:ペン 篇:ヘン:ペン 辺:ヘン:ペン 敗:ハイ:パイ 品:ヒン:ピン
        回:カイ 階:カイ:ガイ 個:コ 件:ケン 軒:ケン:ゲン 巻:カン 期:キ 機:キ 基:キ 曲:キョク
        局:キョク 校:コウ 項:コウ 級:キュウ 球:キュウ 区:ク 句:ク 戸:コ 課:カ 国:コク 県:ケン
        ヶ月:カゲツ ケ月:カゲツ か月:カゲツ カ月:カゲツ ヵ月:カゲツ 箇月:カゲツ
        ヶ所:カショ か所:カショ カ所:カショ 箇所:カショ ヶ国:カコク か国:カコク カ国:カコク
        歳:サイ 才:サイ 冊:サツ 足:ソク:ゾク 週:シュウ 週間:シュウカン 周:シュウ 周年:シュウネン
        種:シュ 種類:シュルイ 社:シャ 章:ショウ 勝:ショウ 色:ショク 食:ショク 席:セキ 隻:セキ
        世:セイ 世紀:セイキ 節:セツ 戦:セン 層:ソウ 作:サク 室:シツ 首:シュ 尺:シャク 寸:スン
        頭:トウ 等:トウ 通:ツウ 着:チャク 体:タイ 滴:テキ 丁:チョウ 丁目:チョウメ
        センチ:センチ トン:トン
        """.split()  # noqa: SIM905
    )
}
_DOUBLING = {  # a number's end, and the first sounds of a counter that make it ッ
    **dict.fromkeys(("イチ", "ハチ", "ジュウ"), "カキクケコサシスセソタチツテトハヒフヘホ"),
    **dict.fromkeys(("ロク", "ャク"), "カキクケコハヒフヘホ"),
}
_AFTER_DOUBLING = str.maketrans("ハヒフヘホ", "パピプペポ")
# Counters that choose among a digit's readings: their own reading, then those of 4, 7 and 9.
_CHOOSING = {
    "月": ("ガツ", "シ", "シチ", "ク"),
    "時": ("ジ", "ヨ", "シチ", "ク"),
    "時間": ("ジカン", "ヨ", "ナナ", "ク"),
    "日": ("ニチ", "ヨン", "シチ", "ク"),
    "年": ("ネン", "ヨ", "ナナ", "キュウ"),
    "年度": ("ネンド", "ヨ", "ナナ", "キュウ"),
    "年間": ("ネンカン", "ヨ", "ナナ", "キュウ"),
    "年代": ("ネンダイ", "ヨ", "ナナ", "キュウ"),
    "人": ("ニン", "ヨ", "ナナ", "キュウ"),
    "円": ("エン", "ヨ", "ナナ", "キュウ"),
}
_NATIVE = {  # counters that take the native numerals: their reading then, and each numeral's
    counter: (reading, dict(pair.split(":") for pair in numerals.split()))
    for counter, reading, numerals in (
        ("つ", "ツ", "一:ヒト 二:フタ 三:ミッ 四:ヨッ 五:イツ 六:ムッ 七:ナナ 八:ヤッ 九:ココノ"),
        ("人", "リ", "一:ヒト 二:フタ"),
        (
            "日",
            "カ",
            "二:フツ 三:ミッ 四:ヨッ 五:イツ 六:ムイ 七:ナノ 八:ヨウ 九:ココノ 十:トオ"
            " 十四:ジュウヨッ 二十:ハツ 二十四:ニジュウヨッ",
        ),
    )
}


def say_numbers(units: Sequence[Morpheme], readings: list[str]) -> None:
    """Set the readings of a sentence's numbers and of their counters."""
    for i, unit in enumerate(units):
        if unit.pos != "名詞-数詞" or not (number := _in_kanji(unit.text)):
            continue
        counter, *rest = [following.text for following in units[i + 1 : i + 3]] or [""]
        is_fraction = counter == "分" and rest == ["の"] and _is_number(units, i + 3)
        is_date = i > 1 and units[i - 1].text == "月" and _is_number(units, i - 2)
        if is_fraction:
            readings[i : i + 2] = _said(number), "ブン"
        elif is_date and (number, counter) == ("一", "日"):
            readings[i : i + 2] = "ツイ", "タチ"
        elif pair := _counted(number, counter):
            readings[i : i + 2] = pair
        elif len(unit.text) > 1 or unit.text != number:  # Sudachi knows 一 in 一握り
            readings[i] = _said(number)


def _is_number(units: Sequence[Morpheme], i: int) -> bool:
    return i < len(units) and units[i].pos == "名詞-数詞"


def _in_kanji(written: str) -> str:
    """Spell a number out: 1,230.5 is 千二百三十点五. Return nothing for what is not one."""
    plain = unicodedata.normalize("NFKC", written)
    plain = _POSITIONAL.sub(lambda digits: digits[0].translate(_AS_FIGURES), plain)
    number = _FIGURES.sub(
        lambda found: _whole(found[1].replace(",", "")) + (found[2] or "").translate(_AS_KANJI),
        plain,
    )
    return number if all(character in _SOUNDS for character in number) else ""


def _whole(figures: str) -> str:
    if figures.startswith("0") or len(figures) > _MOST_FIGURES:
        return figures.translate(_AS_KANJI)
    spelt, padded = "", figures.zfill(_MOST_FIGURES).translate(_AS_KANJI)
    for i, myriad in enumerate(("兆", "億", "万", "")):
        group = "".join(
            power if digit == "一" and power else digit + power
            for digit, power in zip(padded[4 * i : 4 * i + 4], ("千", "百", "十", ""), strict=True)
            if digit != "〇"
        )
        spelt += group and ("一千" if group == "千" and myriad else group) + myriad
    return spelt


def _said(number: str) -> str:
    sounds = [_SOUNDS[number[0]]]
    for character in number[1:]:
        if character in _COUNTERS and sounds[-1] != "ゼロ":
            sounds[-1:] = _joined(sounds[-1], character)
        else:
            sounds.append(_SOUNDS[character])
    return "".join(sounds)


def _counted(number: str, counter: str) -> tuple[str, str] | None:
    if counter == "日間" and (days := _counted(number, "日")):
        return days[0], days[1] + "カン"
    if counter in _NATIVE and number in _NATIVE[counter][1]:
        return _NATIVE[counter][1][number], _NATIVE[counter][0]
    said = _said(number)
    if counter in _CHOOSING:
        reading, *choices = _CHOOSING[counter]
        if (last := "四七九".find(number[-1])) >= 0:
            said = said.removesuffix(_SOUNDS[number[-1]]) + choices[last]
        return said, reading
    return _joined(said, counter) if counter in _COUNTERS else None


def _joined(said: str, counter: str) -> tuple[str, str]:
    reading, after_n = _COUNTERS[counter]
    if any(said.endswith(end) and reading[0] in sounds for end, sounds in _DOUBLING.items()):
        return said[:-1] + "ッ", reading[0].translate(_AFTER_DOUBLING) + reading[1:]
    voices = said.endswith("ン") and (counter == "分" or not said.endswith("ヨン"))
    return said, after_n if voices else reading
