"""What tells one release's answers from another's."""

import hashlib
from functools import cache
from pathlib import Path


@cache
def release_digest() -> str:
    """Hash the library's source: two checkouts can differ and share a version number."""
    digest, root = hashlib.sha256(), Path(__file__).parent.parent
    for package in ("grammars", "kozue", "segmenter"):
        for path in sorted((root / package).rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
