"""Times GiNZA on each JSON list of sentences that it reads. Imports nothing of kozue."""

import json
import sys
import time

import spacy

if __name__ == "__main__":
    ginza = spacy.load("ja_ginza", exclude=["ner"])
    for line in sys.stdin:
        texts, began = json.loads(line), time.process_time()
        for _ in ginza.pipe(texts, batch_size=128):
            pass
        print(time.process_time() - began, flush=True)
