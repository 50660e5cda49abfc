"""The Keyaki Treebank, split by document."""

import hashlib
import shutil
from pathlib import Path

from kozue.text.decoding import read_text
from kozue_grammars.treebank import read_full_trees, read_trees

SPLIT = Path(__file__).parent.parent / "docs" / "split.tsv"
# Of the files that another program made from the same commit. They are the gold of every figure,
# so a change in kozue's own reader must not change them unnoticed.
CHECKSUMS = {
    "train.trees": "7933bee9fedea470",
    "dev.trees": "d7234e8a73f9634a",
    "dev.nulls": "f267fcd9b33281cd",
    "test.trees": "80d668b12a18cd1c",
    "test.nulls": "756cab04a1fe74d1",
}


def convert(clone: Path, folder: Path) -> None:
    documents: dict[str, list[str]] = {}
    for line in SPLIT.read_text(encoding="utf-8").splitlines():
        split, name = line.split("\t")
        documents.setdefault(split, []).append(name)
    for split, names in documents.items():
        (folder / split).mkdir()
        for name in names:
            shutil.copyfile(clone / "treebank" / name, folder / split / name)
        for kind, lines in _views(sorted((folder / split).iterdir())).items():
            path = folder / f"{split}.{kind}"
            path.write_bytes(data := "".join(f"{line}\n" for line in lines).encode())
            if path.name in CHECKSUMS and _checksum(data) != CHECKSUMS[path.name]:
                raise ValueError(
                    f"{path.name} is not what it should be. Either {clone} is at another commit,"
                    " or kozue's treebank reader has changed"
                )


def _views(files: list[Path]) -> dict[str, list[str]]:
    """Return a line for each tree, by the ending of the file that holds it."""
    views: dict[str, list[str]] = {"trees": [], "txt": [], "genre": [], "nulls": []}
    for file in files:
        text = read_text(file)
        for tree in read_trees(text, str(file)):
            views["trees"].append(tree.bracket())
            views["txt"].append("".join(tree.words()))
            views["genre"].append(file.name.partition("_")[0])
        views["nulls"] += [tree.bracket() for tree in read_full_trees(text, str(file))]
    return views


def _checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]
