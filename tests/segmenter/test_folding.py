import sys
import unicodedata
from itertools import pairwise

import pytest
import regex
from hypothesis import example, given

from kozue_segmenter.characters import GAPS
from kozue_segmenter.folding import ALWAYS, NEVER, fold, fold_word
from tests.segmenter.hostile import assert_tokenises, is_gap, texts


def pieces(text, cuts_where):
    folded = fold(text)
    edges = [index for index, cut in enumerate(folded.cuts) if cuts_where(cut)]
    return [text[folded.starts[a] : folded.ends[b - 1]] for a, b in pairwise(edges)]


@pytest.mark.parametrize(
    ("typed", "usual"),
    [
        ("ｺﾝﾋﾞﾆでﾊﾟﾝとｺｰﾋｰ､｢ｳﾞｨ｣｡", "コンビニでパンとコーヒー、「ヴィ」。"),
        (unicodedata.normalize("NFD", "学生がパンを"), "学生がパンを"),
        ("学生か゛ハ゜ンを", "学生がパンを"),
        ("昨日,本を3冊(A4)!", "昨日、本を３冊（Ａ４）！"),
        ("述べる，そして終わる．", "述べる、そして終わる。"),
        ('"猫"と...', "“猫”と………"),
        ("⼈が⾒た︒", "人が見た。"),
        ("葛\U000e0100城の\ufa19", "葛城の神"),
        ("\u200e食\u200bべ\u00adた", "食べた"),
        ("〜−‖¢£¬¥", "～－∥￠￡￢￥"),
        ("猫 が\t寝\0る\ufeff", "猫が寝る"),
    ],
)
def test_text_is_looked_up_in_its_usual_form(typed, usual):
    assert fold_word(typed) == usual


@pytest.mark.parametrize(
    "whole",
    [
        *["3.14", "１，２００", "12:30", "2024/01/02", "03-1234-5678", "1万2000", "1.5e-3"],
        *["三千五百", "café", "don't", "Node.js", "snake_case", "...", "https://example.com/a"],
    ],
)
def test_no_word_may_end_within_a_number_a_latin_word_or_an_address(whole):
    assert pieces(f"は{whole}だ", lambda cut: cut != NEVER) == ["は", whole, "だ"]


@pytest.mark.parametrize("alone", ["👨‍👩‍👧", "🇯🇵", "👍🏽", "1️⃣", "❤️", "😀", "a@example.com"])
def test_an_emoji_or_an_address_is_a_word_by_itself(alone):
    assert pieces(f"家族{alone}で旅", lambda cut: cut == ALWAYS) == ["家族", alone, "で旅"]


def test_a_voiced_verb_stays_with_the_noun_that_it_is_joined_to():
    assert pieces("色づく", lambda cut: cut != NEVER) == ["色づ", "く"]
    assert pieces("個づつ", lambda cut: cut != NEVER) == ["個", "づ", "つ"]


def test_a_row_of_flags_is_taken_two_by_two():
    assert pieces("🇯🇵🇫🇷🇩🇪🇯", lambda cut: cut == ALWAYS) == ["🇯🇵", "🇫🇷", "🇩🇪", "🇯"]


def test_a_gap_ends_even_a_number_or_a_cluster():
    assert pieces("12 34か \u3099", lambda cut: cut == ALWAYS) == ["12", "34か", "\u3099"]


def test_gaps_are_white_space_controls_and_the_byte_order_mark():
    everything = "".join(map(chr, range(sys.maxunicode + 1)))
    assert regex.findall(f"[{GAPS}]", everything) == list(filter(is_gap, everything))


@given(texts)
@example("\u200b\u200bhttps://example.com\u0301゛")
@example("\u0600https://example.com")
def test_folded_characters_stand_for_all_of_any_string_but_its_gaps(text):
    folded = fold(text)
    assert len(folded.text) == len(folded.starts) == len(folded.cuts) - 1
    assert_tokenises(text, list(zip(folded.starts, folded.ends, strict=True)))
    assert b"\0" not in folded.text.encode()
    for index in range(1, len(folded.text)):
        assert folded.ends[index - 1] == folded.starts[index] or folded.cuts[index] == ALWAYS
