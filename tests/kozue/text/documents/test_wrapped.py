import pytest

from tests.kozue.text.documents.reading import sentences, source_of


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "山田様\nいつもお世話になっておりま\nす。資料を\nお送りします。",
            "山田様|いつもお世話になっております。|資料をお送りします。",
        ),
        (
            "はじめに\nこの文書では新しい機能の使\n用方法を述べる。",
            "はじめに|この文書では新しい機能の使用方法を述べる。",
        ),
        (
            "休業について\n来週の月曜日は設備の点検で全館\n休業します。",
            "休業について|来週の月曜日は設備の点検で全館休業します。",
        ),
        (
            "第1章 猫の暮らし\n猫はよく寝る動\n物である。",
            "第1章 猫の暮らし|猫はよく寝る動物である。",
        ),
        (
            "1. 設定画面で通知\n   欄を開く\n2. 保存する\n以上です。",
            "1. 設定画面で通知欄を開く|2. 保存する|以上です。",
        ),
        ("・新しい機能につい\nて読む\n(2) 試す", "・新しい機能について読む|(2) 試す"),
        (
            "　長い一日が終わり猫は眠\n気に負けて丸くなった\n　朝が来た",
            "長い一日が終わり猫は眠気に負けて丸くなった|朝が来た",
        ),
        ("> 明日の会議は三時\n> 開始です\n承知しました", "明日の会議は三時開始です|承知しました"),
        (
            "件名: 会議の件\n日時：三時\n-----\n猫が来た\n\n犬も来た",
            "件名: 会議の件|日時：三時|-----|猫が来た|犬も来た",
        ),
        ("行き先はNew\nYorkで、時は20\n24年だ。", "行き先はNew Yorkで、時は2024年だ。"),
        (
            "父は静かな声で「もう帰る。\nまた来る」と言った。",
            "父は静かな声で「もう帰る。また来る」と言った。",
        ),
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_only_breaks_inside_a_sentence_are_joined(text, expected, line_end):
    assert sentences(text.replace("\n", line_end), "wrapped") == expected.split("|")


@pytest.mark.parametrize("width", range(8, 41))
def test_a_paragraph_reads_the_same_at_any_width(width):
    text = (
        "ジョン・スミス氏は3.5キロ歩いた。父は「帰る。また来る」と言い、2024年の記録を閉じた。" * 4
    )
    wrapped = "\n".join(text[at : at + width] for at in range(0, len(text), width))
    assert sentences(wrapped, "wrapped") == sentences(text, "plain")


def test_offsets_cover_the_break_inside_a_word():
    assert source_of("始まり", "  会議が始ま\r\n  ります。", "wrapped") == "始ま\r\n  り"
