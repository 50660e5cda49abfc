"""Bunsetsu and their links from raw text, against UD Japanese GSD and beside GiNZA.

    python -m benchmarks.links gsd/test.jsonl --ginza path/to/ginza/bin/python

A line of the data is {"text", "chunks": [{"start", "end", "head"}]}. GiNZA runs in the given
Python, which needs the `bench` extra. The exit status says whether the targets were met.
"""

import argparse
import json
import subprocess
import sys
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from kozue import Parser

TARGETS = {"attached": 86.0, "chunks": 90.0, "links": 74.0}

Span = tuple[int, int]
Chunks = Sequence[Mapping[str, int]]


def links_of(chunks: Chunks) -> dict[Span, Span | None]:
    spans = [(chunk["start"], chunk["end"]) for chunk in chunks]
    heads = [None if chunk["head"] < 0 else spans[chunk["head"]] for chunk in chunks]
    return dict(zip(spans, heads, strict=True))


def is_attached(dependent: Span, head: Span, found: Mapping[Span, Span | None]) -> bool:
    """Say whether a gold link is found, whatever the bunsetsu standard.

    The chunk with the dependent's last character must hold the head's first, or depend on a chunk
    that overlaps the head.
    """
    holder = next((span for span in found if dependent[1] - 1 in range(*span)), None)
    if holder is None:
        return False
    target = found[holder] or (0, 0)
    return head[0] in range(*holder) or max(target[0], head[0]) < min(target[1], head[1])


def score(gold: Iterable[Chunks], predicted: Iterable[Chunks]) -> dict[str, float]:
    count: Counter[str] = Counter()
    for wanted, found in zip(map(links_of, gold), map(links_of, predicted), strict=True):
        gold_links = {(span, head) for span, head in wanted.items() if head}
        found_links = {(span, head) for span, head in found.items() if head}
        count.update(
            attached=sum(is_attached(span, head, found) for span, head in gold_links),
            gold_links=len(gold_links),
            found_links=len(found_links),
            same_links=len(gold_links & found_links),
            chunks=len(wanted) + len(found),
            same_chunks=len(wanted.keys() & found.keys()),
        )
    return {
        "attached": 100 * count["attached"] / count["gold_links"],
        "chunks": 200 * count["same_chunks"] / count["chunks"],
        "links": 200 * count["same_links"] / (count["gold_links"] + count["found_links"]),
    }


def ginza_chunks(python: Path, texts: Sequence[str]) -> list[Chunks]:
    command = [str(python), str(Path(__file__).with_name("ginza_chunks.py"))]
    answer = subprocess.run(command, input=json.dumps(texts).encode(), stdout=subprocess.PIPE)
    if answer.returncode:
        raise SystemExit(f"GiNZA did not run in {python}. Install the `bench` extra there")
    chunks: list[Chunks] = json.loads(answer.stdout)
    return chunks


def main() -> int:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("data", type=Path)
    options.add_argument("--ginza", type=Path, metavar="PYTHON", help="a Python that has GiNZA")
    options.add_argument("--model", type=Path)
    options.add_argument("--sentences", type=int, help="use only the first so many")
    args = options.parse_args()
    with args.data.open(encoding="utf-8") as lines:
        records = [json.loads(line) for line in lines][: args.sentences]
    texts, gold = [record["text"] for record in records], [record["chunks"] for record in records]
    sentences = Parser(args.model).parse_sentences(texts)
    rows = {"kozue": score(gold, [sentence.to_dict()["chunks"] for sentence in sentences])}
    if args.ginza:
        rows["GiNZA"] = score(gold, ginza_chunks(args.ginza, texts))
    print(f"{len(texts):,} sentences".ljust(16), *[f"{name:>9}" for name in TARGETS])
    for name, row in (rows | {"target": TARGETS}).items():
        print(f"{name:16}", *[f"{row[measure]:9.2f}" for measure in TARGETS])
    return 0 if all(rows["kozue"][name] >= least for name, least in TARGETS.items()) else 1


if __name__ == "__main__":
    sys.exit(main())
