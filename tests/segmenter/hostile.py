"""Strings made of whatever has broken a text tool before, and the design's own definitions."""

import unicodedata

import regex
from hypothesis import strategies as st

_PIECES = [
    *'猫がはをとっ。．.！？!?、,「」『』（）()"“”[]<>\\*;#…〜ー 　\t\n\r\0\x1c\x85\u2028\ufeff',
    *"aZ3１ｶﾞﾟ゛\u3099\u0301\u200d\u200b\u00ad\ufe0f\u20e3\U000e0100\u0600\ud800\udfff",
    *"👨🇯🇵🏽‼☺❤𠮷㈱㌔각\u1100\u1161क\u094d\u0e33\u093e",
    *["寝た", "食べる", "3.14", "\r\n", "https://", "www.", "example.com", "/a?b=1", "@", "ｗｗ"],
    *["(^_^)", "m(_ _)m", "(笑)", "★", "♪", "🍰", "すげー", "すご", "い", "降つて", "ゐ", "^"],
]
texts = st.lists(st.sampled_from(_PIECES) | st.characters(), max_size=30).map("".join)


def is_gap(character):
    return character.isspace() or unicodedata.category(character) == "Cc" or character == "\ufeff"


def assert_covers(text, spans):
    """Spans are in order, hold every character but gaps, and end only where clusters or gaps do."""
    inside = [index for start, end in spans for index in range(start, end)]
    assert inside == sorted(set(inside))
    assert all(start < end for start, end in spans)
    assert set(inside) >= {index for index, character in enumerate(text) if not is_gap(character)}
    allowed = {0} | {cluster.end() for cluster in regex.finditer(r"\X", text)}
    allowed |= {
        i + side for i, character in enumerate(text) if is_gap(character) for side in (0, 1)
    }
    assert {edge for span in spans for edge in span} <= allowed


def assert_tokenises(text, spans):
    assert_covers(text, spans)
    assert not any(is_gap(character) for start, end in spans for character in text[start:end])
