import pytest

from tests.kozue.text.documents.reading import sentences, source_of


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("# 題 #\n副題\n===\n猫が\n寝た\n\n---\n犬  \n鳥\\\n魚", "題|副題|猫が寝た|犬|鳥|魚"),
        ("- 猫\n  1. 犬と\n     鳥\n- [x] 魚\n> 馬と\n> 牛", "猫|犬と鳥|魚|馬と牛"),
        ("*猫*と__ 犬と~~鳥~~と**「魚」**を a * b", "猫と__ 犬と鳥と「魚」を a * b"),
        ("[猫](猫.html '題')と[犬][1]![鳥](a.png)\n\n[1]: /x", "猫と犬"),
        (
            "<https://example.com/%E7%8C%AB>を見る",
            "https://example.com/%E7%8C%ABを見る",
        ),
        ("`ls`と`` a`b ``を使う\n\n`cd`\n\n    猫だ。\n\n~~~\n犬だ。\n~~~", "lsとa`bを使う"),
        ("\\*猫&amp;&#x72AC;", "*猫&犬"),
        (
            "---\ntitle: 題\n---\n猫[^1]だ\n\n[^1]: 注だ。\n\n:::note info\n犬\n:::",
            "猫だ|注だ。|犬",
        ),
        (
            "<div>\n猫<script>x</script>\n</div>\n\n<ruby>犬<rt>いぬ</rt></ruby>だ<br>鳥",
            "猫|犬だ|鳥",
        ),
        ("| 名 | 値 |\n|--|--|\n| 猫 | **犬** | 鳥 |\n| 魚 |", "名|値|猫|犬|鳥|魚"),
        ("\ufeff# 題\r\n\r\n　猫が\r\n寝た\r", "題|猫が寝た"),
        ("`a\nb`\nc", "a b c"),
        ("前\n名|値\n-|:-:\n猫|犬", "前|名|値|猫|犬"),
        ("　\n猫\n\n-\t犬\n\t鳥", "猫|犬鳥"),
    ],
)
def test_the_text_is_what_a_reader_sees(text, expected):
    assert sentences(text, "markdown") == expected.split("|")


@pytest.mark.parametrize(
    "broken",
    [
        "```sh\nls\n",
        "<!--\n",
        "<script>\n",
        "[",
        "[a](",
        "`",
        "**",
        ">" * 999,
        "- " * 999,
        "[" * 9_999,
    ],
    ids=lambda broken: broken[:9],
)
def test_broken_or_deep_markup_hides_nothing(broken):
    read = "".join(sentences(f"{broken}猫が寝た。\n\n犬だ。", "markdown"))
    assert "猫が寝た。" in read
    assert "犬だ。" in read


def test_offsets_skip_the_same_word_in_a_link():
    text = "> 1. 1[猫](猫.html)猫**に**小判\r\n>    と`犬`"
    assert source_of("猫猫", text, "markdown") == "猫](猫.html)猫"
    assert source_of("1猫", text, "markdown") == "1[猫"
    assert source_of("小判と犬", text, "markdown") == "小判\r\n>    と`犬"


def test_a_cell_may_hold_a_bar():
    assert source_of("猫|犬", "| 猫 | 猫\\|犬 |\n|-|-|", "markdown") == "猫\\|犬"
