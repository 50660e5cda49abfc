"""Where sentences end.

A line break always ends one. Within a line, so does a full stop, ！ or ？ that is outside every
pair of brackets and every address, unless what follows shows that the sentence goes on.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain

import regex

from kozue_segmenter.addresses import find_addresses
from kozue_segmenter.characters import CLUSTER, EMOJI, GAPS, LINE_BREAKS

REACH = 1_000  # characters; a bracket that is not closed within them counts as unclosed
LONGEST = 100_000  # characters; text that has no end within them is cut there
_WINDOW = LONGEST + 4 * REACH

_PAIRS = (
    ("「｢﹁", "」｣﹂"),
    ("『﹃", "』﹄"),
    ("（(︵", "）)︶"),
    ("［[", "］]"),
    ("｛{", "｝}"),
    ("“〝", "”〟〞"),
    ('"＂', '"＂'),
    *zip("‘«〈《【〔〖〘｟＜", "’»〉》】〕〗〙｠＞", strict=True),
)
_OPENS = {opener: kind for kind, (openers, _) in enumerate(_PAIRS) for opener in openers}
_CLOSES = {closer: kind for kind, (_, closers) in enumerate(_PAIRS) for closer in closers}
_SPEECH = '「｢﹁“〝"＂'
_ASIDES = "（(︵"
_OPENERS = regex.escape("".join(_OPENS))
_CLOSERS = regex.escape("".join(closer for closer in _CLOSES if closer not in _OPENS))
_STOPS, _CRIES, _DOTS = "。｡︒", "！？!?‼⁇⁈⁉︕︖", "．."
_MARKS = _STOPS + _CRIES + _DOTS
_ALNUM = r"\p{Latin}\p{Nd}"

_LINE_BREAK = regex.compile(f"[{LINE_BREAKS}]")
_TEXT = regex.compile(f"[^{GAPS}]")
_LAST_TEXT = regex.compile(f"(?r)[^{GAPS}]")
_LAST_GAP = regex.compile(f"(?r)[{GAPS}、，]")
_BRACKET = regex.compile(f"[{_OPENERS}{_CLOSERS}]")
_LANDMARK = regex.compile(f"[{_MARKS}]+|[{_OPENERS}]")
# What still belongs to the sentence after its last mark: 。」 ！😊 。[1] 。(笑) ！……
_TRAILER = regex.compile(
    rf"""
    (?: [{_MARKS}{_CLOSERS}♪♡♥] | (?={EMOJI})(?:{CLUSTER.pattern})
      | \[(?:注\ ?)?\d{{1,3}}\] | [（(](?:苦?笑|泣|汗|涙|怒|爆笑?)[）)]
      | [wｗ]++(?![{_ALNUM}{_DOTS}])
      | \u200d\p{{ExtPict}} | [\p{{GCB=Extend}}\p{{GCB=SpacingMark}}\u200b\u200d]
    )*+
    (?:(?:["＂]|[^\p{{L}}\p{{N}}{_OPENERS}]){{1,20}}+\Z)?
    """,
    regex.VERBOSE,
)

# Words that start a sentence although they start like a particle.
_NO_PARTICLE = (
    r"(?!とて|とっ[てさ]|ところ|とにか|とも[かあだに]|とりあ|とりわ|とくに|とき[どに]|とうとう|となり"
    r"|とんで|とはいえ|という(?:わけ|こと)で|でも|では|ですが|ですから|だが|だけど|だから|だって|だれ"
    r"|だんだん|やが|やは|やっ|やれ|もう|もち|もし|もっ|はい|はじ|はや|はっ|がんば|のち|[がで]、)"
)
_NEVER_FIRST = r"[、，,､]|を|って|の[\p{Han}\p{Katakana}]"
_AFTER_STOP = regex.compile(_NEVER_FIRST)
_AFTER_CRY = regex.compile(
    rf"""{_NEVER_FIRST} | [がはにへでも][\p{{Han}}\p{{Katakana}}]
    | [\ 　]?{_NO_PARTICLE}
      (?:と(?:\P{{Hiragana}}|い[うっいわえ]|おも|き[いかく]|[かはのねもす]|し[てた])
        |って|など|なんて[思言])""",
    regex.VERBOSE,
)
_AFTER_QUOTATION = regex.compile(
    rf"""[\ 　]?(?:[、，,､{_MARKS}]|[…―]*+{_NO_PARTICLE}
    (?:[とをがはのにでもへやだ等的]|って|など
      |なんて|なら|から|か[とのもど]|より|まで
      |こそ|さえ|みたい|らし|[くぐ]らい))""",
    regex.VERBOSE,
)
_AFTER_VERB = regex.compile(r"(?<=[たるうすだ][、，,]?)")
_FINISHED = regex.compile(rf"(?<=[{_MARKS}][{GAPS}{_CLOSERS}]{{0,3}})")

# A dot or cry that is part of a word: 3.14, Node.js, a!=b, Yahoo!ニュース, は.txt, Mr., J.
_ABBREVIATIONS = "mrs?|ms|dr|prof|st|mt|no|vol|figs?|eq|pp?|vs|cf|al|etc|inc|co|ltd|corp|jr|ver"
_IN_A_WORD = regex.compile(
    rf"""
    (?<=[{_ALNUM}])(?:[{_DOTS}!?][{_ALNUM}] | [!?][=＝] | (?<=\p{{Latin}})[!！]\p{{Katakana}})
    | (?<=^|[{GAPS}はがをのにでともや、/／~*”'`])[{_DOTS}][{_ALNUM}/]
    | (?<=(?<![{_ALNUM}])(?i:{_ABBREVIATIONS})|[{_DOTS}]\p{{Latin}})[{_DOTS}]
    | (?<=(?<![{_ALNUM}])\p{{Lu}})(?:\.|．[\ 　]?[\p{{Latin}}\p{{Katakana}}])
    | (?<=[{_ALNUM}])[{_DOTS}]\ ?{_NO_PARTICLE}[\p{{Ll}}がはのにへとでも]
    | [{_DOTS}]{{2}}
    """,
    regex.VERBOSE,
)
_ITEM_NUMBER = regex.compile(
    rf"(?:[QAＱＡ問図表第]?\d{{1,3}}[{_DOTS}]){{1,5}}|\p{{Latin}}{{1,3}}[{_DOTS}]"
)


def split(text: str) -> list[tuple[int, int]]:
    """Return the start and end of each sentence. Only gaps lie between them."""
    return [(start, start + len(sentence)) for start, sentence in split_stream([text])]


def split_stream(chunks: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Yield each sentence with its start, once its line is complete or is long enough to tell.

    The result does not depend on how the text is cut into chunks.
    """
    held: list[str] = []
    offset = size = 0
    patience = _WINDOW
    for chunk in chain(chunks, ["\n"]):
        held.append(chunk)
        size += len(chunk)
        if size <= patience and not _LINE_BREAK.search(chunk):
            continue
        text, done = "".join(held), 0
        while ends := _settled_ends(text, done):
            for end in ends:
                if first := _TEXT.search(text, done, end):
                    last = _LAST_TEXT.search(text, done, end) or first
                    yield offset + first.start(), text[first.start() : last.end()]
                done = end
        held, offset, size = [text[done:]], offset + done, len(text) - done
        patience = _WINDOW if size <= _WINDOW else 2 * size


def _settled_ends(text: str, start: int) -> list[int]:
    """Return the next ends that no further text could move."""
    if line_break := _LINE_BREAK.search(text, start, start + _WINDOW):
        ends = [*_ends(text[start : line_break.start()]), line_break.end() - start]
    elif len(text) - start >= _WINDOW:
        ends = [end for end in _ends(text[start : start + _WINDOW]) if end <= LONGEST]
    else:
        return []
    return [start + end for end in ends] or _forced_end(text, start)


def _forced_end(text: str, start: int) -> list[int]:
    """Cut endless text after a gap or a comma if there is one, and between clusters in any case."""
    pause = _LAST_GAP.search(text, start + LONGEST - REACH, start + LONGEST)
    for cluster in CLUSTER.finditer(text, start):
        if cluster.end() >= (pause.end() if pause else start + LONGEST):
            return [cluster.end()] if cluster.end() < len(text) else []
    return []


def _ends(line: str) -> Iterator[int]:
    if not _LANDMARK.search(line, 0, max(0, len(line) - 1)):
        return
    line = _without_addresses(line)
    closers = _closers(line)
    start = position = _skip_gaps(line, 0)
    while landmark := _LANDMARK.search(line, position):
        at, position = landmark.span()
        ends: list[int] = []
        if at in closers:
            position, ends = _after_brackets(line, closers, start, at)
        elif line[at] in _MARKS and _may_end(line, start, at, position):
            position = _trail(line, position)
            goes_on = _AFTER_CRY if line[at] in _CRIES else _AFTER_STOP
            if line[position - 1] in _CLOSES:
                goes_on = _AFTER_QUOTATION
            ends = [] if goes_on.match(line, position) else [position]
        if ends:
            yield from ends
            start = position = _skip_gaps(line, max(position, ends[-1]))


def _may_end(line: str, start: int, at: int, after: int) -> bool:
    if line[after - 1] in _STOPS:
        return True
    if line[at] in _DOTS and line[after - 1] in _CRIES:
        return True
    return not (_IN_A_WORD.match(line, at) or _ITEM_NUMBER.fullmatch(line, start, after))


def _after_brackets(
    line: str, closers: dict[int, int], start: int, at: int
) -> tuple[int, list[int]]:
    """Pass a row of bracketed passages. Return where it stops, and the sentence ends within it."""
    row = [at]
    while (following := _skip_gaps(line, closers[row[-1]] + 1)) in closers:
        row.append(following)
    after = closers[row[-1]] + 1
    if at != start and not (line[at] in _SPEECH and _AFTER_VERB.match(line, at)):
        return after, []
    if _AFTER_QUOTATION.match(line, after):
        # In 「帰る。」「はい」と答えた。 the particle takes in the whole row.
        return after, []
    is_dialogue = at == start and following == len(line)
    ends = []
    for opener in row:
        is_speech = line[opener] in _SPEECH
        if _FINISHED.match(line, closers[opener]):
            if is_speech or line[opener] in _ASIDES or opener != row[-1]:
                ends.append(closers[opener] + 1)
        elif is_speech and is_dialogue and line[row[-1]] in _SPEECH:
            ends.append(closers[opener] + 1)
    if ends and ends[-1] == after:
        ends[-1] = _trail(line, after)
    return after, ends


def _closers(line: str) -> dict[int, int]:
    """Return the place of each closed bracket's closer, by the place of its opener."""
    closers = {}
    unclosed: list[int] = []
    depths: dict[int, list[int]] = defaultdict(list)  # by kind: indices into unclosed
    for bracket in _BRACKET.finditer(line):
        at, character = bracket.start(), bracket[0]
        candidates = depths[_CLOSES[character]] if character in _CLOSES else []
        if candidates and at - unclosed[candidates[-1]] <= REACH:
            depth = candidates[-1]
            closers[unclosed[depth]] = at
            while len(unclosed) > depth:
                depths[_OPENS[line[unclosed.pop()]]].pop()
        elif character in _OPENS and not (character in _CLOSES and line[at - 1 : at].isdigit()):
            depths[_OPENS[character]].append(len(unclosed))
            unclosed.append(at)
    return closers


def _without_addresses(line: str) -> str:
    parts, done = [], 0
    for start, end in find_addresses(line):
        parts += [line[done:start], "字" * (end - start)]
        done = end
    return "".join([*parts, line[done:]])


def _trail(line: str, position: int) -> int:
    trailer = _TRAILER.match(line, position)
    return trailer.end() if trailer else position


def _skip_gaps(line: str, position: int) -> int:
    text = _TEXT.search(line, position)
    return text.start() if text else len(line)
