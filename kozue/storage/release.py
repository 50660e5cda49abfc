"""What tells one release's answers from another's."""

import hashlib
from functools import cache
from importlib.resources import files
from pathlib import Path


@cache
def release_digest() -> str:
    """Hash the library's source: two checkouts can differ and share a version number."""
    digest = hashlib.sha256()
    for package in ("kozue_grammars", "kozue", "kozue_segmenter"):
        for path in sorted(Path(str(files(package))).rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
