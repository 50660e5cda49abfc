"""What `kozue parse` costs around the parsing: start-up, compiling, memory and a second worker.

    python -m benchmarks.command keyaki/test.txt --peer path/to/another/release/bin/python

The peer is a Python that has another release of kozue. It is timed in turns with this one.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.processes import measure
from kozue.guide.shape import BASE, SIZES, SMALL

RUNS = 5


def one_sentence(python: Path, kernels: Path) -> float:
    # A key of its own keeps the run from finding the kernels beside the package.
    fresh = {"NUMBA_CACHE_DIR": str(kernels), "KOZUE_KERNEL_KEY": kernels.parent.name}
    # An installed package has its bytecode, so a checkout must be allowed to keep some too.
    environment = os.environ | fresh | {"PYTHONDONTWRITEBYTECODE": ""}
    command, began = [python, "-P", "-m", "kozue", "parse"], time.perf_counter()
    text = "猫が魚を食べた。".encode()
    subprocess.run(command, input=text, capture_output=True, check=True, env=environment)
    return time.perf_counter() - began


def start_up(pythons: list[Path], folder: Path) -> None:
    """The first run of each finds no compiled kernel."""
    runs = [
        [one_sentence(python, folder / str(place)) for place, python in enumerate(pythons)]
        for _ in range(1 + RUNS)
    ]
    later = [median(seconds) for seconds in zip(*runs[1:], strict=True)]
    for name, (ours, *peer) in (("the first parse", runs[0]), ("a later run", later)):
        ratio = f", {ours / peer[0]:.0%} of the peer's {peer[0]:.2f} s" if peer else ""
        print(f"one sentence, {name}: {ours:.2f} s{ratio}")


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("text", type=Path, help="a sentence a line")
    options.add_argument("--peer", type=Path, metavar="PYTHON")
    options.add_argument("--guide", nargs="+", choices=SIZES, default=(SMALL, BASE))
    args = options.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        start_up([Path(sys.executable), *filter(None, [args.peer])], Path(folder))
        parse, long = ("parse", "--lines", "--format", "json"), Path(folder, "text")
        long.write_bytes(args.text.read_bytes() * 10)
        measure(*parse, args.text)  # compiles whatever is left, which takes memory of its own
        for size in args.guide:
            print(f"{size}: {measure(*parse, '--guide', size, args.text).own_mib:.0f} MiB at most")
        one, two = (measure(*parse, "--workers", workers, long) for workers in (1, 2))
        print(f"ten times the text: {one.own_mib:.0f} MiB at most")
        print(f"two workers: {one.seconds / two.seconds:.2f} times as fast as one")


if __name__ == "__main__":
    main()
