import pytest

from tests.kozue.text.documents.reading import sentences, source_of


@pytest.mark.parametrize(
    ("page", "expected"),
    [
        ("<h1>題</h1>本文<div>猫<b>だ</b></div>犬<br>鳥<td>魚", "題|本文|猫だ|犬|鳥|魚"),
        ("<!DOCTYPE html><title>題</title><style>p{}</style><!-- 注 --><P>猫</P>", "猫"),
        ("<script>if (a<b) x = '<p>雨</p>'</SCRIPT >猫<noscript>犬</noscript>", "猫"),
        ("<ruby>薔<rt>ば<rb>薇<rp>(<rt>ら<rp>)</ruby>だ", "薔薇だ"),
        ("<p>猫が\r\n   寝た。New\n York  と<b>\n犬</b></p>", "猫が寝た。|New York と犬"),
        ("<p>A&amp;B&lt;p&gt;&#29483;&copy &x; a&copyright", "A&B<p>猫© &x; a&copyright"),
        ("<p><code>ls</code>を使う</p><pre>ls # 見る</pre><code>cd</code>", "lsを使う"),
        ("<pre><code>猫が寝た。</code></pre><pre>犬が来た。\n鳥も</pre>", "犬が来た。|鳥も"),
        ('<div hidden><div>犬</div>鳥</div>猫<i style="display: none">魚</i>', "猫"),
        ('<a title="1 > 0 だ。" href=/x?a=b>猫</a><img alt=いぬ src="<x>">', "猫"),
        ("<![if !IE]>猫<![endif]><![x[ ]><![CDATA[と犬]]><?php x ?>", "猫と犬"),
        ("<svg><text>犬</text></svg><script src='x'/>猫", "猫"),
    ],
)
def test_the_text_is_what_a_reader_sees(page, expected):
    assert sentences(page, "html") == expected.split("|")


@pytest.mark.parametrize(
    "broken",
    [
        *["<!--", "<script>", "<style>", "<title>", "<pre>", "<code>", "<ruby>犬<rt>", "<![", "<?"],
        *["<div hidden>", "<p ", "<a href='x>", '<a href="x>', "a<b", "</", "&#", "<div>" * 5_000],
    ],
    ids=lambda broken: broken[:12],
)
@pytest.mark.parametrize("after", ["", '</p><a href="y">犬</a>'])
def test_markup_that_never_ends_hides_nothing(broken, after):
    assert "猫が寝た。" in "".join(sentences(f"{broken}猫が寝た。{after}", "html"))


def test_offsets_cover_the_markup_inside_a_word():
    page = "<p>\r\n<ruby>覗<rt>のぞ</rt></ruby>く&#x732B;と<b>犬</b></p>"
    assert source_of("覗く", page, "html") == "覗<rt>のぞ</rt></ruby>く"
    assert source_of("猫", page, "html") == "&#x732B;"
    assert source_of("犬", page, "html") == "犬"
