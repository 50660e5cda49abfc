import pytest

from kozue_segmenter.wordlist import read_wordlist

CSV = [
    "行っ,1,1,900,動詞,自立,*,*,五段・ワ行促音便,連用タ接続,行う,,",
    "行っ,1,1,100,動詞,自立,*,*,五段・カ行促音便,連用タ接続,行く,,",
    "行,1,1,100,名詞,一般,*,*,*,*,行,,",
    "CD,1,1,100,名詞,一般,*,*,*,*,CD,,",
]


def test_entries_come_commonest_first_with_their_dictionary_forms():
    entries = read_wordlist(CSV).look_up("行っ")
    assert [(e.pos, e.lemma("行っ")) for e in entries] == [
        ("動詞-自立", "行く"),
        ("動詞-自立", "行う"),
    ]


def test_matches_are_found_in_folded_text():
    assert read_wordlist(CSV).matches("ＣＤに行った")[:, :2].tolist() == [[0, 2], [3, 4], [3, 5]]


def test_a_line_of_another_layout_is_reported_with_its_number():
    with pytest.raises(ValueError, match=r"words\.csv:2: expected a MeCab dictionary"):
        read_wordlist([CSV[0], "猫,N"], "words.csv")
