import pytest

from tests.kozue.text.documents.reading import sentences, source_of

SRT, VTT = "00:00:01,000 --> 00:00:03,000", "00:01.000 --> 00:03.000 align:start line:0%"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"1\n{SRT}\n猫が\n寝た\n\n2\n{SRT}\n100\n\n3\n{SRT}\n犬\n", "猫が寝た|100|犬"),
        (f"1\n{SRT}\n猫\n2\n{SRT}\n犬\n\n鳥\n\n3\n\n{SRT}\n\n魚", "猫|犬|鳥|魚"),
        (f"1\n{SRT}\n- 猫？\n- 犬\n（母）鳥", "猫？|犬|（母）鳥"),
        (f"1\n{SRT}\n猫と、\n\n2\n{SRT}\n犬と→\n\n3\n{SRT}\n鳥", "猫と、犬と鳥"),
        (f'1\n{SRT}\n{{\\an8}}<font color="red">猫</font>と<犬>', "猫と<犬>"),
        (f"\ufeff1\n0:0:1.5->0:0:2 猫\n\n2\n{SRT}\n\n", "猫"),
        (f"WEBVTT 題\nKind: captions\n\nNOTE 注\n続き\n\nSTYLE\n::cue {{}}\n\n序\n{VTT}\n猫", "猫"),
        (f"WEBVTT\n{VTT}\n<v さくら>猫<00:02.000><c.a>だ</c>\n<v 母>犬&amp;鳥", "猫だ|犬&鳥"),
        (f"WEBVTT\n\n{VTT}\n<ruby>猫<rt>ねこ</rt></ruby>だ", "猫だ"),
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_only_what_is_said_is_read(text, expected, line_end):
    assert sentences(text.replace("\n", line_end), "subtitles") == expected.split("|")


def test_offsets_point_into_the_cue():
    assert source_of("寝た", f"1\n{SRT}\n<i>猫が寝</i>\nた", "subtitles") == "寝</i>\nた"
