import pytest

from kozue.text.documents.recognition import recognise

PARAGRAPH = "明日の会議は午後三時から始まります。資料は各自で用意してください。" * 4
CLEAR = [
    ("html", "<!DOCTYPE html>\n猫"),
    ("html", "<h1>題</h1><p>猫だ。</p>"),
    ("markdown", "# 題\n\n**猫**を[見る](a.html)。<br>"),
    ("aozora", "外を覗《のぞ》いた。"),
    ("subtitles", "\ufeff1\r\n00:00:01,000 --> 00:00:03,000\r\n猫"),
    ("subtitles", "WEBVTT\n"),
    ("jsonl", '{"text": "<p>猫</p><p>犬</p>"}\n'),
    ("csv", '調査の結果\nid;本文\n1;"猫だ。"\n2;犬だ。\n'),
    ("wrapped", "\n".join(PARAGRAPH[at : at + 20] for at in range(0, len(PARAGRAPH), 20))),
    ("plain", ""),
    ("plain", PARAGRAPH),
    ("plain", "今日は晴れた\n猫が寝ている\n犬も寝ている\n私も寝たいな\n明日は雨かな\n"),
    ("plain", "昨日,猫を見た。\n今日,犬を見た。\n明日,鳥を見る。\n"),
    ("plain", "1\t猫だ。\n2\t犬だ。\n3\t鳥だ。\n"),
    ("plain", "《重要》 a < b で #タグ を付ける。"),
]


@pytest.mark.parametrize("sure", [False, True])
@pytest.mark.parametrize(("kind", "text"), CLEAR, ids=range(len(CLEAR)))
def test_content_tells_the_kind(kind, text, sure):
    assert recognise(text, "a.txt", sure=sure) == kind


@pytest.mark.parametrize(("kind", "text"), [("html", "<b>猫</b>だ"), ("markdown", "**猫**だ")])
def test_one_sign_of_markup_is_likely_but_not_sure(kind, text):
    assert (recognise(text), recognise(text, sure=True)) == (kind, "plain")


def test_the_name_comes_first():
    assert recognise("<p>猫</p><p>犬</p>", "texts/A.MD.gz") == "markdown"


def test_a_named_field_in_the_first_lines_makes_a_table():
    assert recognise("本文\n猫だ。\n", "a.txt", "本文") == "csv"
    assert recognise("猫だ。\n", "a.txt", "本文") == "plain"
