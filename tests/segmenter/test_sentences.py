import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from kozue_segmenter.sentences import LONGEST, REACH, split, split_stream
from tests.segmenter.hostile import assert_covers, is_gap, texts


def sentences(text):
    return [text[start:end] for start, end in split(text)]


def assert_splits_at_bars(marked):
    assert sentences(marked.replace("|", "")) == [part.strip() for part in marked.split("|")]


@pytest.mark.parametrize(
    "marked",
    [
        "雨が降った。|傘がない。",
        "本当！？|信じられない！！",
        "本当?|はい!|ｿｳﾃﾞｽ｡|以上",
        "手法を述べる．|誤りは３．５倍に増えた．",
        "手法を述べる.|CRFを使う. |結果は良い.",
        "使うのはＣＲＦ．|次に評価する．",
        "結果を図1に示す[3]．|値は0.5．|これは高い．",
        "答えはＡ．|次に進む．",
        "It's 5 p.m.頃だ。|帰ろう。",
        "This is a pen. |That is a cat.",
        "すごい！|とても嬉しい。",
        "帰った。|と、雨が降り出した。",
        "高い。|が、買う。",
        "なぜ？|でも行く。",
        "そうか。。。|わかった。",
    ],
)
def test_a_mark_ends_a_sentence(marked):
    assert_splits_at_bars(marked)


@pytest.mark.parametrize("line_break", [*"\n\r\v\f\x1c\x85\u2028\u2029", "\r\n", "\n \n"])
def test_every_line_break_ends_a_sentence(line_break):
    assert sentences(f"お知らせ{line_break}明日は休み") == ["お知らせ", "明日は休み"]


@pytest.mark.parametrize(
    "marked",
    [
        "父は「帰る。」と言った。|外は雨だ。",
        "母は「彼が『行く。すぐに。』と言った。本当よ。」と話した。",
        "「帰る。もう遅い。」と父は言った。",
        "「帰る。」 と父は言った。",
        "「行こう。」「うん。」と二人は言った。",
        "『君の名は。』を見た。|よかった。",
        "映画「君の名は。」公開初日に行った。",
        "『けいおん！』第二期が始まる。",
        "会議（午後三時。遅れないこと。）に出る。",
        "会議(午後三時。遅れないこと。）に出る。",
        '彼は"行く。すぐに。"と言った。|私は残った。',
        "彼は“行く。すぐに。”と言った。",
        "【速報。】地震があった。",
        "「はい」「いいえ」から選ぶ。",
    ],
)
def test_a_mark_inside_brackets_does_not_end_the_sentence(marked):
    assert_splits_at_bars(marked)


@pytest.mark.parametrize(
    "marked",
    [
        "「おはよう。」|「おはようございます。」",
        "「おはよう」|「やあ」",
        "「元気？」　|「うん。」",
        "「行こう。」|彼は立ち上がった。",
        "「行こう。」|やがて日が暮れた。",
        "彼は言った「行こう。」|私は頷いた。",
        "雨だ。|（傘はない。）|走ろう。",
    ],
)
def test_a_quotation_that_stands_alone_is_a_sentence(marked):
    assert_splits_at_bars(marked)


@pytest.mark.parametrize(
    "marked",
    [
        "彼は「行くと言った。|次の日は晴れた。",
        "彼は「行くと言った。|私は「はい。」と答えた。",
        "彼は「行くと言った。\n|晴れた。|そうだ」と思う。",
        "もう寝なさい。」と母は言った。|夜だった。",
        "1) 洗う。|2) 切る。",
        '5"の画面だ。|7"もある。',
    ],
)
def test_an_unpaired_bracket_protects_nothing(marked):
    assert_splits_at_bars(marked)


def test_a_closer_beyond_reach_does_not_pair():
    assert len(split("「" + "雨だ。" * (REACH // 3 - 1) + "」と言う。")) == 1
    assert len(split("「" + "雨だ。" * REACH + "」と言う。")) == REACH


@pytest.mark.parametrize(
    "marked",
    [
        "円周率は3.14です。|会費は1,200円です。",
        "詳しくはhttps://example.com/a?b=1&c=!dを見て。",
        "https://example.com/a.html。|次へ。",
        "宛先はa.b@example.co.jpです。",
        "Node.jsとa!=bと.NETの話。",
        "拡張子は.txtです。",
        "Mr. SmithとJ. K. ローリングがU.S.A.に来た。",
        "Ｊ．Ｆ．ケネディの演説。",
        "Yahoo!ニュースを読む。",
        "１．はじめに",
        "2.1. 手法",
        "えっと...そうですね。",
        "本当？と聞いた。",
        "やった！って叫んだ。",
        "モーニング娘。の新曲だ。",
    ],
)
def test_a_mark_in_a_number_a_name_or_an_address_does_not_end_the_sentence(marked):
    assert_splits_at_bars(marked)


@pytest.mark.parametrize(
    "marked",
    [
        "楽しい！😊🇯🇵|また行く。",
        "首都である。[1]|人口は多い。",
        "負けた。(笑)|次は勝つ。",
        "傷がある！……",
    ],
)
def test_what_trails_a_mark_stays_with_its_sentence(marked):
    assert_splits_at_bars(marked)


@pytest.mark.parametrize(
    "marked",
    [
        "合格しました🎉|ありがとうございます",
        "今日は暑いね💦|でも行く",
        "眠い(-_-)|もう寝る",
        "また遊ぼう♪|連絡するね",
        "電車に乗り遅れたwww|走ります",
        "それは反則w|次は負けない",
        "おはよ〜☀️|今日も頑張ろう",
        "ラーメン食べた🍜|美味しかった",
        "できた！＼(^o^)／|次に進む",
        "すみませんm(_ _)m |明日行きます",
        "着いた。|🍺を飲む",
    ],
)
def test_a_decoration_after_a_finished_predicate_ends_the_sentence(marked):
    assert_splits_at_bars(marked)


@pytest.mark.parametrize(
    "marked",
    [
        "母が焼いた🍞が好きだ",
        "かわいい🐱見つけた",
        "今日は🍣を食べる",
        "東京🗼に行った",
        "疲れて😭寝た",
        "素敵な✨一日だった",
        "楽しかった😊と彼は言った",
        "行きたい(笑)けど無理だ",
        "「疲れた😭もう寝る」と書いた",
        "読む**必ず**こと",
        "求めるwは正だ",
        "顔(>.<)の話",
    ],
)
def test_any_other_decoration_does_not(marked):
    assert_splits_at_bars(marked)


@given(texts)
@example("‼\u200d☺あ")
@example("「あ。」\u0301い")
@example("あ。\u0e33い")
def test_sentences_cover_any_string_and_have_no_gap_at_either_end(text):
    spans = split(text)
    assert_covers(text, spans)
    assert not any(is_gap(text[start]) or is_gap(text[end - 1]) for start, end in spans)


@given(st.lists(texts, max_size=4))
def test_chunks_split_as_their_whole_does(chunks):
    text = "".join(chunks)
    assert list(split_stream(chunks)) == [(start, text[start:end]) for start, end in split(text)]


def test_a_line_comes_out_before_the_next_is_asked_for():
    chunks = iter(["雨だ。", "晴れた。\n", "次"])
    stream = split_stream(chunks)
    assert [next(stream), next(stream)] == [(0, "雨だ。"), (3, "晴れた。")]
    assert list(chunks) == ["次"]


def test_an_endless_line_streams_and_its_quotations_stay_whole():
    sentence = "母は「寝なさい。早いよ。」と言った。"
    text = sentence * 15_000
    chunks = iter([text[i : i + 7001] for i in range(0, len(text), 7001)])
    stream = split_stream(chunks)
    assert next(stream) == (0, sentence)
    assert chunks.__length_hint__() > 10
    assert list(stream) == [(i, sentence) for i in range(len(sentence), len(text), len(sentence))]


def test_text_with_no_end_is_cut_at_a_comma_or_else_between_clusters():
    assert split("あ" * (LONGEST - 9) + "、" + "い" * LONGEST)[0] == (0, LONGEST - 8)
    assert split("あ" + "🇯🇵" * LONGEST)[0] == (0, LONGEST + 1)
    assert split("あ" + "\u0301" * 3 * LONGEST) == [(0, 3 * LONGEST + 1)]
