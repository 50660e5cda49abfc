"""Writing a folder of files so that a kill leaves no file half written."""

import os
import shutil
import uuid
from collections.abc import Collection, Mapping
from pathlib import Path

from kozue.errors import InputError


def check_target(folder: Path, marker: str) -> None:
    """Refuse a place that holds something else than an earlier folder of the same kind."""
    if not folder.exists() or (folder / marker).is_file():
        return
    if not folder.is_dir() or any(not entry.name.startswith(".") for entry in folder.iterdir()):
        raise InputError(f"{folder}: this exists and is not a model. Name a new or empty folder")


def write_folder(
    folder: Path, files: Mapping[str, bytes], owned: Collection[str], marker: str
) -> None:
    """A new folder appears whole. In an old one, only the `owned` names are replaced or removed."""
    check_target(folder, marker)
    is_new = not folder.exists()
    staging = (folder.parent if is_new else folder) / f".kozue-{uuid.uuid4().hex[:8]}"
    staging.mkdir(parents=True)
    try:
        for name, data in files.items():
            with open(staging / name, "wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        if is_new:
            staging.rename(folder)
            return
        for name in sorted(owned, key=lambda name: name != marker):
            if name in files:
                (staging / name).replace(folder / name)
            else:
                (folder / name).unlink(missing_ok=True)
    finally:
        shutil.rmtree(staging, ignore_errors=True)
