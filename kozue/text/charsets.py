"""Which encoding some bytes are in.

Each candidate decodes the sample, and a rough model of Japanese text prices the result in bits.
The cheapest wins only if it is clearly cheaper than the rest and cheap enough to be Japanese.
"""

import codecs
import re
from collections import Counter
from functools import cache, lru_cache
from importlib.resources import files

NAMES = {
    "utf-8": "UTF-8",
    "cp932": "Shift_JIS",
    "euc_jp": "EUC-JP",
    "iso2022_jp_ext": "ISO-2022-JP",
    "utf-16-le": "UTF-16LE",
    "utf-16-be": "UTF-16BE",
    "utf-32-le": "UTF-32LE",
    "utf-32-be": "UTF-32BE",
}
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
# Names of error handlers.
WINDOWS_CHARACTERS = "kozue-windows-characters"
MARK_DAMAGE = "kozue-mark-damage"
DAMAGE = "\udfff"  # what the second puts for bytes that it cannot read

_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x1f]")
_JIS_ESCAPE = re.compile(rb"\x1b(?:\$[B@]|\$\(D|\([IJ])")
# あいう in UTF-16 is also the ASCII B0D0F0.
_WIDE_HIRAGANA = re.compile(rb"(?![0-9A-Fa-f]*\Z)(?:(?:[A-~]0){3,}|(?:0[A-~]){3,})")
_WIDE = ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")

_NEVER = 32.0  # bits, for what text does not hold
_MARGIN = 5.0  # bits by which the best reading must lead
# The most that Japanese costs, in bits for each byte. Chinese and Korean use EUC-JP's bytes, and
# come out of it as rare kanji.
_DEAREST, _DEAREST_EUC = 9.0, 6.4
_ODD = re.compile(
    "[a-z][一-鿿ｦ-ﾟ]|[一-鿿][a-z]"  # Western letters with accents
    "|(?<![ｳｶ-ﾄﾊ-ﾎ])ﾞ|(?<![ﾊ-ﾎ])ﾟ|(?<![ｷｼﾁﾆﾋﾐﾘﾃﾌﾞﾟ])[ｬｭｮ]|(?<![ｦ-ﾟ])[ｧ-ｫｯｰ]"  # misspelt kana
    "|[ｦ-ﾟ][一-鿿]|[一-鿿][｡-ﾟ]|[｡､･].[｡､･]"
)
_HANGUL_ALONE = re.compile(r"(?:[\0-~]*+[가-힣]){10,}+[\0-~]*\ufffd?")
_KANA_OR_ASCII = re.compile("[ -~\n\r、。ぁ-ヿ｡-ﾟ]")


class UnclearError(Exception):
    """No encoding can be told. The message completes "the file …"."""


def detect(sample: bytes, *, is_whole: bool, after_ascii: bool) -> str:
    """Return the codec of a sample that has no byte-order mark.

    UTF-8 with a few damaged bytes is still UTF-8, so that decoding it reports where they are.
    """
    wide = () if after_ascii else _WIDE
    if _is_utf8(sample, is_whole):
        if sample.isascii() and _JIS_ESCAPE.search(sample):
            return "iso2022_jp_ext"
        if not (_CONTROL.search(sample) or _WIDE_HIRAGANA.fullmatch(sample)):
            return "utf-8"
        readings = _readings(sample, is_whole, ("utf-8", *wide))
        bits, codec, text = readings[0]
        return codec if _is_plausible(bits, codec, text, sample) else "utf-8"
    readings = _readings(sample, is_whole, ("utf-8", "cp932", "euc_jp", *wide))
    (bits, codec, text), (next_bits, next_codec, _) = readings[:2]
    if not _is_plausible(bits, codec, text, sample):
        if len(_CONTROL.findall(sample)) > len(sample) // 50:
            raise UnclearError("looks binary, not like text")
        raise UnclearError("is not clearly in UTF-8, UTF-16, Shift_JIS, EUC-JP or ISO-2022-JP")
    # Kanji in EUC-JP often read as half-width kana in Shift_JIS, which is the rarer kind of file.
    if next_bits - bits < _MARGIN * (3 if (codec, next_codec) == ("cp932", "euc_jp") else 1):
        raise UnclearError(f"could be in {NAMES[codec]} or in {NAMES[next_codec]}")
    return codec


def likelier_order(sample: bytes, codec: str) -> str:
    """Return utf-16 or utf-32 with the byte order that suits the sample."""
    return _readings(sample, False, (f"{codec}-le", f"{codec}-be"))[0][1]


def _is_utf8(sample: bytes, is_whole: bool) -> bool:
    try:
        codecs.utf_8_decode(sample, "strict", is_whole)
    except UnicodeDecodeError:
        return False
    return True


def _readings(
    sample: bytes, is_whole: bool, candidates: tuple[str, ...]
) -> list[tuple[float, str, str]]:
    readings = []
    for codec in candidates:
        text = codecs.getincrementaldecoder(codec)(MARK_DAMAGE).decode(sample, is_whole)
        bits = sum(_bits(character) * count for character, count in Counter(text).items())
        if codec not in _WIDE:
            bits += 8 * len(_ODD.findall(text))
        readings.append((bits, codec, text))
    return sorted(readings, key=lambda reading: reading[0])


def _is_plausible(bits: float, codec: str, text: str, sample: bytes) -> bool:
    if codec in _WIDE:
        # Any two letters make a kanji, so kanji are no evidence.
        return bits < 14 * len(text) and (
            "\n" in text or 10 * len(_KANA_OR_ASCII.findall(text)) >= len(text)
        )
    plain = sum(" " <= character <= "~" or character in "\t\n\r" for character in text)
    if codec == "utf-8":
        return len(_CONTROL.findall(sample)) <= len(sample) // 50
    if codec == "euc_jp" and _HANGUL_ALONE.fullmatch(sample.decode("euc_kr", "replace")):
        return False
    dearest = _DEAREST if re.search(rb"[\x81-\x9f]", sample) else _DEAREST_EUC
    return bits - _bits(" ") * plain <= dearest * (len(sample) - plain) + _MARGIN


@lru_cache(maxsize=4096)
def _bits(character: str) -> float:
    if " " <= character <= "~" or character in "\t\n\r":
        return 5
    if "ぁ" <= character <= "ん" or character in "、。「」，．？！ー・（）　":
        return 6.5
    if "ァ" <= character <= "ヶ" or "！" <= character <= "～":
        return 8.5
    if character in "､･｡｢｣":  # what the first bytes of EUC-JP's kana are in Shift_JIS
        return 13
    if "ｦ" <= character <= "ﾟ":
        return (
            4.5 if character in "ﾞﾟﾝｰｯｱｲｸｼｽﾀﾄﾌﾗﾘﾙ" else 8 if character in "ｦｴｹｾｿﾁﾂﾆﾇﾈﾉﾍﾓﾔﾕﾖﾜ" else 6.5
        )
    if character in _common_kanji():
        return 10.5
    if character < " ":
        return 16
    if character == "\ufffd" or not character.isprintable():
        return _NEVER
    code = character.encode("cp932", "ignore")
    if not code:
        return 26
    return 14.5 if code < b"\x98\x9f" else 18  # symbols and JIS level 1; level 2


@cache
def _common_kanji() -> frozenset[str]:
    lines = files("kozue.text").joinpath("common_kanji.txt").read_text("utf-8").splitlines()
    return frozenset("".join(lines[1:]))


def _windows_character(error: UnicodeError) -> tuple[str, int]:
    """Read ①, ㈱, 髙 and the like, which Windows also writes in EUC-JP and ISO-2022-JP."""
    if isinstance(error, UnicodeDecodeError) and error.encoding in ("euc_jp", "iso2022_jp_ext"):
        high = 0x80 if error.encoding == "euc_jp" else 0
        place = [byte - high - 0x21 for byte in error.object[error.start : error.start + 2]]
        if len(place) == 2 and place[0] in (12, 88, 89, 90, 91) and 0 <= place[1] < 94:
            lead, trail = divmod(94 * place[0] + place[1], 188)
            code = bytes([lead + (0x81 if lead < 31 else 0xC1), trail + 0x40 + (trail >= 63)])
            if (character := code.decode("cp932", "replace"))[0] != "\ufffd":
                return character, error.start + 2
    raise error


def _windows_character_or_damage(error: UnicodeError) -> tuple[str, int]:
    try:
        return _windows_character(error)
    except UnicodeDecodeError as unread:
        return DAMAGE, unread.end


codecs.register_error(WINDOWS_CHARACTERS, _windows_character)
codecs.register_error(MARK_DAMAGE, _windows_character_or_damage)
