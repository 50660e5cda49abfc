"""GiNZA's bunsetsu for a JSON list of sentences on standard input. Imports nothing of kozue."""

import json
import sys

import ginza
import spacy


def chunks_of(doc: spacy.tokens.Doc) -> list[dict[str, int]]:
    spans = [span for sentence in doc.sents for span in ginza.bunsetu_spans(sentence)]
    chunk_of = {token.i: index for index, span in enumerate(spans) for token in span}
    chunks = []
    for index, span in enumerate(spans):
        head = chunk_of.get(span.root.head.i, index)
        place = {"start": span.start_char, "end": span.end_char}
        chunks.append(place | {"head": -1 if head == index else head})
    return chunks


if __name__ == "__main__":
    documents = spacy.load("ja_ginza").pipe(json.load(sys.stdin))
    json.dump([chunks_of(document) for document in documents], sys.stdout)
