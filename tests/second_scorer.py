"""Scores trees with NLTK and none of kozue's code, to hold `kozue eval` against.

python tests/second_scorer.py GOLD PARSED --json
"""

import json
import sys
from collections import Counter
from pathlib import Path

import nltk


def items(line):
    """Return a tree's items for each measure, by their spans of characters."""
    tags, phrases = [], []

    def walk(node, start):
        if isinstance(node[0], str):
            end = start + len(node[0].replace("-LRB-", "(").replace("-RRB-", ")"))
            tags.append((start, end, node.label()))
            return end
        end = start
        for child in node:
            end = walk(child, end)
        phrases.append((start, end, node.label()))
        return end

    walk(nltk.Tree.fromstring(line), 0)
    phrases.pop()  # ROOT
    marks = ("-SBJ", "-OB1", "-OB2", "-LGS")
    return {
        "words": Counter(tag[:2] for tag in tags),
        "tags": Counter(tags),
        "brackets": Counter((*span, label.split("-")[0]) for *span, label in phrases),
        "functions": Counter(phrases),
        "roles": Counter(p for p in phrases if any(mark in p[2] for mark in marks)),
    }


def scores(gold_file, parsed_file):
    files = (
        Path(name).read_text(encoding="utf-8").splitlines() for name in (gold_file, parsed_file)
    )
    pairs = [(items(gold), items(parsed)) for gold, parsed in zip(*files, strict=True)]
    result = {}
    for name in pairs[0][0]:
        matched = sum((gold[name] & parsed[name]).total() for gold, parsed in pairs)
        total = sum(gold[name].total() + parsed[name].total() for gold, parsed in pairs)
        result[name] = round(200 * matched / total, 2)
    exact = sum(all(g[name] == p[name] for name in ("words", "functions")) for g, p in pairs)
    return result | {"exact": round(100 * exact / len(pairs), 2), "sentences": len(pairs)}


if __name__ == "__main__":
    print(json.dumps({"all": scores(*sys.argv[1:3])}))
