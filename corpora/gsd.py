"""Bunsetsu and their heads, from UD Japanese GSD's CoNLL-U."""

from pathlib import Path

from corpora.records import Record, write_records

_TEXT = "# text = "
_FORM, _HEAD, _MISC = 1, 6, 9


def convert(clone: Path, folder: Path) -> None:
    for split in ("dev", "test"):
        blocks = (clone / f"ja_gsd-ud-{split}.conllu").read_text(encoding="utf-8").split("\n\n")
        write_records(folder / f"{split}.jsonl", map(_sentence, filter(str.strip, blocks)))


def _sentence(block: str) -> Record:
    lines = block.strip("\n").split("\n")
    (text,) = [line.removeprefix(_TEXT) for line in lines if line.startswith(_TEXT)]
    words = [line.split("\t") for line in lines if not line.startswith("#")]
    chunks: list[dict[str, int]] = []
    chunk_of, end = [-1], 0  # by a word's number, of which the root's is 0
    for word in words:
        start = text.index(word[_FORM], end)
        end = start + len(word[_FORM])
        if not chunks or "BunsetuBILabel=B" in word[_MISC].split("|"):
            chunks.append({"start": start, "head": -1})
        chunks[-1]["end"] = end
        chunk_of.append(len(chunks) - 1)
    for word, own in zip(words, chunk_of[1:], strict=True):
        if (head := chunk_of[int(word[_HEAD])]) != own:
            chunks[own]["head"] = head
    return {"text": text, "chunks": chunks}
