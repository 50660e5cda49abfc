"""A word list as a model stores it."""

import marisa_trie
import numpy as np

from kozue.storage import arrays
from kozue_segmenter.wordlist import Entry, WordList


def encode_wordlist(wordlist: WordList) -> bytes:
    tables: arrays.Arrays = {
        "trie": np.frombuffer(wordlist.trie.tobytes(), np.uint8),
        "class_of": wordlist.class_of,
        "entries": arrays.from_json(wordlist.entries),
        "classes": arrays.from_json(wordlist.classes),
    }
    return arrays.pack(tables)


def decode_wordlist(data: bytes) -> WordList:
    tables = arrays.unpack(data)
    trie = marisa_trie.Trie().frombytes(tables["trie"].tobytes())
    entries = [Entry(*entry) for entry in arrays.to_json(tables["entries"])]
    classes, class_of = arrays.to_json(tables["classes"]), tables["class_of"]
    arrays.require(
        class_of.dtype == np.uint16
        and class_of.shape == (len(trie),)
        and class_of.max() < len(classes)
        and all(classes)
        and {index for members in classes for index in members} <= set(range(len(entries)))
        and all(list(map(type, entry)) == [str, str, str, int, str] for entry in entries),
        "its classes do not fit its words",
    )
    return WordList(trie, class_of, entries, classes)
