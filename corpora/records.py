"""A sentence a line, as JSON."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

Record = dict[str, Any]


def write_records(path: Path, records: Iterable[Record]) -> None:
    lines = [json.dumps(record, ensure_ascii=False) + "\n" for record in records]
    if not lines:
        raise ValueError(f"found no sentences for {path.name}")
    path.write_bytes("".join(lines).encode())
