"""What `kozue train --from` gains on a user's kind of text, and what it costs on other text.

    python -m benchmarks.adapting keyaki/dev keyaki/test

The model is fine-tuned on the first half of each document of the first treebank. It is scored on
the second halves, and on the other treebank.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from kozue import Parser
from kozue.text.treebanks import load_treebank
from kozue.training.evaluation import parse_gold, score


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("treebank", type=Path)
    options.add_argument("other", type=Path)
    options.add_argument("--guide", default="base")
    args = options.parse_args()
    seen, unseen = [], []
    for file in sorted(args.treebank.glob("*.psd")):
        trees = load_treebank(file)
        seen += trees[: len(trees) // 2]
        unseen += trees[len(trees) // 2 :]
    with tempfile.TemporaryDirectory() as folder:
        file, adapted = Path(folder, "trees"), Path(folder, "model")
        file.write_text("\n".join(tree.bracket() for tree in seen), encoding="utf-8")
        command = "train", file, "--from", "default", "--guide", args.guide, "--out", adapted
        began = time.perf_counter()
        subprocess.run([sys.executable, "-m", "kozue", *command], check=True)
        print(f"fine-tuned on {len(seen)} trees in {time.perf_counter() - began:.0f} s")
        for name, gold in (("second halves", unseen), ("other text", load_treebank(args.other))):
            for when, model in (("before", None), ("after", adapted)):
                parsed = parse_gold(Parser(model, guide=args.guide), gold)
                print(name, when, score(zip(gold, (s.syntax for s in parsed), strict=True)))


if __name__ == "__main__":
    main()
