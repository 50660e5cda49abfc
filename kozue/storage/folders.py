"""Writing a folder of files so that a kill leaves no file half written."""

import shutil
from collections.abc import Collection, Mapping
from pathlib import Path

from kozue.errors import InputError, file_errors
from kozue.storage.atomic import draft_in, publish_folder, sync_folder, write_file


@file_errors()
def check_target(folder: Path, marker: str) -> None:
    """Refuse a place that holds something else than an earlier folder of the same kind."""
    if not folder.exists() or (folder / marker).is_file():
        return
    if not folder.is_dir() or any(not entry.name.startswith(".") for entry in folder.iterdir()):
        raise InputError(f"{folder}: this exists and is not a model. Name a new or empty folder")


@file_errors()
def write_folder(
    folder: Path, files: Mapping[str, bytes], owned: Collection[str], marker: str
) -> None:
    """A new folder appears whole. In an old one, only the `owned` names are replaced or removed."""
    check_target(folder, marker)
    is_new = not folder.exists()
    draft = draft_in(folder.parent if is_new else folder)
    draft.mkdir(parents=True)
    try:
        for name, data in files.items():  # all are written before any is replaced
            write_file(draft / name, data)
        if is_new:
            publish_folder(draft, folder)
            return
        for name in sorted(owned, key=lambda name: name != marker):
            if name in files:
                (draft / name).replace(folder / name)
            else:
                (folder / name).unlink(missing_ok=True)
        sync_folder(folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
