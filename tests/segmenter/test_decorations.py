import pytest

from kozue_segmenter.decorations import Kind, find_decorations


def found(text):
    return [text[start:end] for start, end, _ in find_decorations(text)]


@pytest.mark.parametrize(
    "face",
    [
        *["(^^)", "(^_^;)", "(T_T)", "(ToT)", "(;_;)", "(><)", "(-_-;)", "(@_@)", "(x_x)", "(^.^)"],
        *["(´・ω・`)", "(*´▽｀*)", "(≧▽≦)", "(ﾟДﾟ)", "(・∀・)", "（＾ｏ＾）", "(￣ー￣)", "(ノД`)"],
        *[
            "(๑•̀ㅂ•́)و✧",
            "٩(ˊᗜˋ*)و",
            "ヽ(´ー｀)ノ",
            "(^^)/",
            "(^_^)v",
            "m(__)m",
            "m(_ _)m",
            "( ˘ω˘ )",
        ],
        *["Σ(ﾟДﾟ)", "(｀・ω・´)ゞ", "(^o^)ﾉｼ", "¯\\_(ツ)_/¯", "(=^・^=)", "(*≧∀≦*)", "(｡•́︿•̀｡)"],
        *[
            "(ㆆ_ㆆ)",
            "(´；ω；`)",
            "(^_-)",
            "(・_・;)",
            "(*^▽^*)",
            "(´Д｀)",
            "(｡>﹏<｡)",
            "(｀_´)",
            "(+_+)",
        ],
        *[
            "^^",
            "^^;",
            "^_^",
            ">_<",
            "T_T",
            "orz",
            ":-)",
            "(・o・)",
            "((((；ﾟДﾟ))))",
            "(ーー;)",
            "(._.)",
        ],
    ],
)
def test_a_kaomoji_is_found_whole(face):
    assert find_decorations(f"疲れた{face}明日") == [(3, 3 + len(face), Kind.MOOD)]


@pytest.mark.parametrize("laugh", ["(笑)", "（苦笑）", "(泣)", "w", "ww", "ｗｗｗｗ", "笑笑"])
def test_laughter_is_found_whole(laugh):
    assert found(f"負けた{laugh}明日") == [laugh]


@pytest.mark.parametrize(
    "text",
    [
        *[
            "式(x+y)と(a_b)と(σ^2)",
            "注(1)と(注)と(ロ)と(エ)",
            "(α, β)と(°C)と(0.0)",
            "(……)と(!?)と(--)",
        ],
        *[
            "(->)と(=>)と(<=)と(::)と(+/-)",
            "x^2と2^^3",
            "(ノート)と(ワード)と(TV)と(mm)と(oo)",
            "(○○)と(・・・)",
        ],
        *[
            "変数wを使う",
            "幅をwとする",
            "wwwとは何か",
            "www.example",
            "newとshowwとWWII",
            "100Wの電球",
        ],
        *["笑顔で笑う", "●●さんと△△市と○△屋", "©2024と®", "(例:D)", "(火・木)と(人口)", "(ω=0)"],
    ],
)
def test_formulas_words_and_asides_are_not_decorations(text):
    assert found(text) == []


def test_a_run_of_one_symbol_is_one_and_each_emoji_is_its_own():
    assert found("★★重要**だ**♪♪😊😊❤") == ["★★", "**", "**", "♪♪", "😊", "😊", "❤"]


def test_an_arm_is_not_taken_from_the_next_word():
    assert found("ね(^^)ノートと(^^)movieと(^^)つまり") == ["(^^)"] * 3


def test_a_face_in_an_aside_leaves_the_aside_its_bracket():
    assert found("(遅刻した(>_<))") == ["(>_<)"]
