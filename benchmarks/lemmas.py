"""The share of verbs and i-adjectives that get their gold lemma, from raw text.

    python -m benchmarks.lemmas wac/test.jsonl

The corpus cuts words differently, so a word counts only where a verb or i-adjective token starts
with it and is no longer.
"""

import argparse
import json
from pathlib import Path

from kozue import Parser

_INFLECTED = ("VB", "VB0", "VB2", "ADJI")


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("corpus", type=Path)
    lines = arguments.parse_args().corpus.read_text("utf-8").split("\n")
    golds = [json.loads(line) for line in lines if line]
    sentences = Parser().parse_sentences([gold["text"] for gold in golds])
    right = total = 0
    for gold, sentence in zip(golds, sentences, strict=True):
        tokens = {t.start - sentence.start: t for t in sentence.tokens if t.tag in _INFLECTED}
        for word in gold["words"]:
            token = tokens.get(word["start"])
            if "lemma" in word and token and token.end - sentence.start <= word["end"]:
                total += 1
                right += token.lemma == word["lemma"]
    print(f"{right} of {total} lemmas: {100 * right / max(total, 1):.2f}%")


if __name__ == "__main__":
    main()
