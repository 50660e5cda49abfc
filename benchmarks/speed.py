"""Speed beside GiNZA on one core, time by stage and by length, start-up and memory.

    python -m benchmarks.speed keyaki/test --ginza path/to/ginza/bin/python --plot time.svg

The parsers take the text in turns, a few hundred sentences each, so that both meet the same load.
GiNZA runs batched, with its entity tagger off, in a Python that has the `bench` extra.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median

from benchmarks.processes import measure
from kozue import Parser
from kozue.text.treebanks import load_treebank

TURN = 400  # sentences
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "BLIS_NUM_THREADS"), "1")

Timer = Callable[[Sequence[str]], float]


def kozue_timer(parser: Parser, timings: dict[str, float] | None = None) -> Timer:
    def seconds(texts: Sequence[str]) -> float:
        began = time.perf_counter()
        for sentence in parser.parse_each(((0, text) for text in texts), timings=timings):
            _ = sentence.bracket
        return time.perf_counter() - began

    parser.warm()
    return seconds


def ginza_timer(python: Path) -> Timer:
    command = [python, Path(__file__).with_name("ginza_timing.py")]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    process = subprocess.Popen(command, **pipes, text=True, env=os.environ | ONE_THREAD)

    def seconds(texts: Sequence[str]) -> float:
        print(json.dumps(texts), file=process.stdin, flush=True)
        return float(process.stdout.readline())

    seconds(["猫が魚を食べた。"] * 10)
    return seconds


def compare(timers: dict[str, Timer], texts: Sequence[str]) -> None:
    spent: dict[str, float] = Counter()
    for start in range(0, len(texts), TURN):
        for name, timer in timers.items():
            spent[name] += timer(texts[start : start + TURN])
    for name, seconds in spent.items():
        ratio = f", {spent['GiNZA'] / seconds:.1f} times GiNZA" if "GiNZA" in spent else ""
        print(f"{name}: {len(texts) / seconds:.0f} sentences/s{ratio}")


def plot(points: dict[str, list[tuple[int, float]]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 3.6), layout="constrained")
    axes = figure.subplots()
    for name, pairs in points.items():
        axes.scatter(*zip(*pairs, strict=True), s=5, alpha=0.45, linewidths=0, label=name)
    axes.set(xlabel="characters", ylabel="milliseconds", yscale="log")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, markerscale=3)
    figure.savefig(path, dpi=110)


def command_costs(texts: Sequence[str]) -> None:
    command, seconds = [sys.executable, "-m", "kozue", "parse"], []
    for _ in range(5):
        began = time.perf_counter()
        subprocess.run(command, input="猫が魚を食べた。".encode(), capture_output=True, check=True)
        seconds.append(time.perf_counter() - began)
    print(f"`kozue parse` of one sentence: {median(seconds):.2f} s")
    with tempfile.TemporaryDirectory() as folder:
        for times in (1, 10):
            file = Path(folder, "text")
            file.write_text("".join(f"{text}\n" for text in texts) * times, encoding="utf-8")
            usage = measure("parse", "--lines", "--format", "json", file)
            print(f"peak memory at {times} times the text: {usage.own_mib:.0f} MiB")


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("treebank", type=Path)
    options.add_argument("--ginza", type=Path, metavar="PYTHON", help="a Python that has GiNZA")
    options.add_argument("--plot", type=Path, help="draw time against length into this file")
    args = options.parse_args()
    texts = ["".join(tree.words()) for tree in load_treebank(args.treebank)]
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

    stages: dict[str, float] = {}
    guided, unguided = kozue_timer(Parser(), stages), kozue_timer(Parser(guide=False))
    timers = {"kozue": guided, "kozue --no-guide": unguided}
    compare(timers | ({"GiNZA": ginza_timer(args.ginza)} if args.ginza else {}), texts)
    for stage, seconds in stages.items():
        print(f"{stage}: {1000 * seconds / len(texts):.2f} ms a sentence")
    alone = {name: [(len(t), 1000 * timer([t])) for t in texts] for name, timer in timers.items()}
    thirty = median(ms for length, ms in alone["kozue"] if 28 <= length <= 32)
    print(f"one sentence of 28 to 32 characters, alone: {thirty:.1f} ms at the median")
    if args.plot:
        plot(alone, args.plot)
    command_costs(texts)


if __name__ == "__main__":
    main()
