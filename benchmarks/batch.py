"""`kozue batch` and `kozue parse`: two workers against one, and memory at ten times the input.

    python -m benchmarks.batch keyaki/train.txt

The text has one sentence a line. Needs two idle cores. The exit status says whether the targets
were met.
"""

import argparse
import random
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.processes import Usage, measure

LEAST_SPEED_UP = 1.7
LEAST_STREAM_SPEED_UP = 1.8
MOST_MEMORY = 1.1
BILLION = 1e9


def machine_speed_up(text: Path) -> float:
    """Return what two cores give here with no Dask: two `kozue parse` at once, against one."""
    alone, began = measure("parse", text).seconds, time.perf_counter()
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(measure, ["parse"] * 2, [text] * 2))
    return 2 * alone / (time.perf_counter() - began)


def stream_speed_up(text: Path, one_line: Path) -> tuple[float, float]:
    """Return `kozue parse --workers 2` against one process, with and without the start-up."""
    one, two = (measure("parse", text, "--workers", n).seconds for n in (1, 2))
    idle_one, idle_two = (measure("parse", one_line, "--workers", n).seconds for n in (1, 2))
    return one / two, (one - idle_one) / (two - idle_two)


def main() -> int:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("text", type=Path)
    options.add_argument("--sentences", type=int, default=20_000, help="in the large input")
    args = options.parse_args()
    lines = args.text.read_text("utf-8").splitlines(keepends=True)
    large = random.Random(0).sample(lines, min(args.sentences, len(lines)))
    count, sample = len(large), large[::10]
    # Six shards of the small input, so that it too keeps both workers busy.
    shard_size = sum(map(len, sample)) // 6 + 1

    with TemporaryDirectory() as folder:

        def batch(name: str, text: list[str], workers: int) -> Usage:
            path = Path(folder, f"{name}.txt")
            path.write_text("".join(text), "utf-8")
            out = Path(folder, f"{name}-{workers}")
            flags = "--workers", workers, "--shard-size", shard_size
            return measure("batch", path, "--out", out, *flags)

        batch("warm-up", large[:1], 1)
        idle = batch("idle", large[:1], 1)
        small = batch("small", sample, 2)
        one, two = batch("large", large, 1), batch("large", large, 2)
        ceiling = machine_speed_up(Path(folder, "small.txt"))
        stream, stream_running = stream_speed_up(
            Path(folder, "large.txt"), Path(folder, "idle.txt")
        )

    print(f"{'sentences':>10} workers seconds  client MiB  all MiB")
    rows = (1, 1, idle), (len(sample), 2, small), (count, 1, one), (count, 2, two)
    for sentences, workers, (seconds, own, total) in rows:
        print(f"{sentences:10,} {workers:7} {seconds:7.1f} {own:11.0f} {total:8.0f}")
    speed_up = one.seconds / two.seconds
    running = (one.seconds - idle.seconds) / (two.seconds - idle.seconds)
    growth = two.total_mib / small.total_mib
    rate = count / (two.seconds - idle.seconds) / 2
    print(f"two workers against one: {speed_up:.2f}, and {running:.2f} less the start-up")
    print(f"`kozue parse --workers 2`: {stream:.2f}, and {stream_running:.2f} less the start-up")
    print(f"two separate `kozue parse` against one: {ceiling:.2f}")
    print(f"peak memory at ten times the input: {growth:.2f}")
    print(f"sentences a second for each of two workers: {rate:.0f}")
    print(f"estimate for a billion sentences: {BILLION / rate / 3600:,.0f} worker-hours")
    is_fast = speed_up >= LEAST_SPEED_UP and stream_running >= LEAST_STREAM_SPEED_UP
    return 0 if is_fast and growth <= MOST_MEMORY else 1


if __name__ == "__main__":
    sys.exit(main())
