"""Linear time on hostile text, and flat memory on a long one.

    python -m benchmarks.scaling keyaki/train.txt

The text has one sentence a line. The exit status says whether both held.
"""

import argparse
import itertools
import random
import sys
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.processes import measure
from kozue import Parser
from kozue_segmenter.folding import fold
from kozue_segmenter.sentences import split

GROWTH = 4
MOST_TIME = 1.5 * GROWTH  # quadratic time would give 16
MOST_MEMORY = 1.1
NOISE = 0.02  # seconds, below which a ratio says nothing
REPEATED = [
    "あ",
    "ア",
    "漢",
    "a",
    "1",
    "1.",
    "a@",
    "「",
    "「あ」",
    "(",
    "。",
    "あ、",
    "あ ",
    "😀",
    "🇯🇵",
    "\u0301",
]


def cpu_seconds(work: Callable[[str], object], text: str) -> float:
    began = time.process_time()
    work(text)
    return time.process_time() - began


def read(text: str) -> None:
    for start, end in split(text):
        fold(text[start:end])


def time_is_linear(prose: str, size: int, guide: bool) -> bool:
    """The parser's cost can hide the readers', so they are also timed alone on ten times more."""
    parser = Parser(guide=guide)
    parser.warm()
    endless = "".join(character for character in prose if character not in "。．！？!?.\n")
    kinds = {"prose": prose, "prose, no full stop": endless} | {
        f"{unit!r} repeated": unit for unit in REPEATED
    }
    print(f"{size:,} characters: seconds, and their ratio to those for a quarter as many")
    print(f"{'parse':>15}{'split, fold ×10':>18}")
    is_linear = True
    for name, unit in kinds.items():
        for work, length in (parser.parse, size), (read, 10 * size):
            text = "".join(itertools.islice(itertools.cycle(unit), length))
            short, long = cpu_seconds(work, text[: length // GROWTH]), cpu_seconds(work, text)
            is_linear &= long <= MOST_TIME * max(short, NOISE)
            print(f"{long:8.2f} ×{long / short:5.1f}", end="   ")
        print(name, flush=True)
    return is_linear


def memory_is_flat(lines: list[str], count: int) -> bool:
    """The text is on a single line, which is the harder case."""
    peaks = []
    with TemporaryDirectory() as folder:
        large = random.Random(0).sample(lines, min(10 * count, len(lines)))
        for sentences in (large[::10], large):
            path = Path(folder, "novel.txt")
            path.write_text("".join(sentences), "utf-8")
            peaks.append(measure("parse", path).own_mib)
            print(f"{len(sentences):,} sentences: {peaks[-1]:.0f} MiB")
    print(f"ratio {peaks[1] / peaks[0]:.2f}")
    return peaks[1] <= MOST_MEMORY * peaks[0]


def main() -> int:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("text", type=Path)
    options.add_argument("--characters", type=int, default=10_000)
    options.add_argument("--sentences", type=int, default=1_500)
    options.add_argument("--no-guide", action="store_true", help="for the timings")
    args = options.parse_args()
    prose = args.text.read_text("utf-8")
    is_linear = time_is_linear(prose, args.characters, not args.no_guide)
    is_flat = memory_is_flat(prose.splitlines(), args.sentences)
    return 0 if is_linear and is_flat else 1


if __name__ == "__main__":
    sys.exit(main())
