import pytest

from kozue_segmenter.addresses import find_addresses


@pytest.mark.parametrize(
    "marked",
    [
        "詳しくは|https://example.com/a?b=1&c=%E7#d|を見て",
        "|HTTP://EXAMPLE.COM:8080/~a/|です",
        "|ftp://user:pw@192.0.2.1/a.tar.gz|から",
        "(|https://example.com/a|)と|https://example.org/b_(c)|。",
        "See |https://example.com/a|.",
        "|https://example.com|?",
        "「|https://example.com/|」（公式）",
        "|https://example.com/a|？ＯＫ",
        "|https://example.com/|参照",
        "|https://ja.example.org/wiki/東京タワー|を見た",
        "|https://example.com/?q=猫&n=1|で探す",
        "|https://日本語.jp/a|へ",
        "|www.example.shop|と|example.co.jp/a?b=1|と|example.com|。",
        "宛先は|taro.yamada+x@mail.example.co.jp|です",
        "|mailto:a@example.com|,|b@example.org|.",
        "|ｈｔｔｐｓ：／／ｅｘａｍｐｌｅ．ｃｏｍ／ａ？ｂ＝１|を",
        "|ｔａｒｏ＠ｅｘａｍｐｌｅ．ｊｐ|へ",
        "@taro と a@b と 3.14 と Node.js と http:// と U.S.A.",
    ],
)
def test_an_address_is_found_whole_and_without_its_surroundings(marked):
    text = marked.replace("|", "")
    assert [text[start:end] for start, end in find_addresses(text)] == marked.split("|")[1::2]
