"""The output folder: finished shards, and the record of the job that they belong to."""

import json
import os
import re
import uuid
from collections.abc import Mapping, Sequence
from typing import Any

from fsspec.implementations.local import LocalFileSystem

from kozue.batch.sources import locate
from kozue.errors import InputError

VERSION = 1

_JOB, _SUCCESS, _UNFINISHED = "_job.json", "_SUCCESS", "_unfinished-"
_ENDINGS = {"bracket": "trees", "json": "jsonl", "conllu": "conllu", "cabocha": "cabocha"}
_SHARD = re.compile(r"(\d{8})-\d{8}\.\w+")
_WAY_OUT = "Give the first command again, or name another folder with --out"


def shard_name(source: int, shard: int, format: str) -> str:
    return f"{source:08}-{shard:08}.{_ENDINGS.get(format, 'txt')}"


class Folder:
    """A file appears here whole or not at all."""

    def __init__(self, url: str) -> None:
        self._url = url
        self._filesystem, self._path = locate(url)
        if self._filesystem.isfile(self._path):
            raise InputError(f"{url} is a file. Name a folder with --out")
        paths = self._filesystem.ls(self._path, False) if self._filesystem.isdir(self._path) else []
        self._found = {path.rpartition("/")[2] for path in paths} - {""}

    def claim(self, settings: Mapping[str, Any], inputs: Sequence[Mapping[str, Any]]) -> None:
        """Take the folder for a job, unless it holds anything but that job's earlier work."""
        started = {int(shard[1]) for shard in map(_SHARD.fullmatch, self._found) if shard}
        if _JOB not in self._found:
            if any(not name.startswith((".", _UNFINISHED)) for name in self._found):
                raise InputError(f"{self._url} is not empty. Name a new folder with --out")
        elif difference := _difference(self._earlier_job(), settings, inputs, started):
            raise InputError(f"{self._url} holds work {difference}. {_WAY_OUT}")
        self._filesystem.makedirs(self._path, exist_ok=True)
        for name in list(self._found):
            is_stray = name.endswith(".faults") and name[1:-7] not in self._found
            if name == _SUCCESS or name.startswith(_UNFINISHED) or is_stray:
                self._filesystem.rm_file(f"{self._path}/{name}")
                self._found.remove(name)
        job = {"version": VERSION, "settings": settings, "inputs": inputs}
        self._write(_JOB, json.dumps(job, indent=1).encode())

    def has(self, name: str) -> bool:
        """Tell whether an earlier run finished a shard."""
        return name in self._found

    def faults_of(self, name: str) -> list[str]:
        faults = f"_{name}.faults"
        return self._read(faults).splitlines() if faults in self._found else []

    def add(self, name: str, output: bytes, faults: Sequence[str]) -> None:
        if faults:
            lines = "".join(f"{fault}\n" for fault in faults)
            self._write(f"_{name}.faults", lines.encode(errors="backslashreplace"))
        self._write(name, output)

    def mark_success(self) -> None:
        self._write(_SUCCESS, b"")

    def _earlier_job(self) -> dict[str, Any]:
        try:
            job = json.loads(self._read(_JOB))
            if job["version"] <= VERSION:
                return {"settings": dict(job["settings"]), "inputs": list(map(dict, job["inputs"]))}
            cause = "was written by a newer kozue. Upgrade"
        except (ValueError, KeyError, TypeError):
            cause = "is damaged. Restore it"
        raise InputError(f"{self._url}/{_JOB} {cause}, or name another folder with --out")

    def _read(self, name: str) -> str:
        data: bytes = self._filesystem.cat_file(f"{self._path}/{name}")
        return data.decode()

    def _write(self, name: str, data: bytes) -> None:
        unfinished = f"{self._path}/{_UNFINISHED}{uuid.uuid4().hex}"
        with self._filesystem.open(unfinished, "wb") as file:
            file.write(data)
            if isinstance(self._filesystem, LocalFileSystem):
                file.flush()
                os.fsync(file.fileno())
        self._filesystem.mv(unfinished, f"{self._path}/{name}")


def _difference(
    earlier: Mapping[str, Any],
    settings: Mapping[str, Any],
    inputs: Sequence[Mapping[str, Any]],
    started: set[int],
) -> str | None:
    """Say how a job differs from the one begun. An input that gave no output may be mended."""
    if not started:
        return None
    for name, value in settings.items():
        if (was := earlier["settings"].get(name)) != value:
            return f"done with another {name} ({_shown(was)}, now {_shown(value)})"
    if len(inputs) != len(earlier["inputs"]):
        return f"on other input ({len(earlier['inputs'])} files, now {len(inputs)})"
    for index, (was, now) in enumerate(zip(earlier["inputs"], inputs, strict=True)):
        if index in started and was != now:
            return (
                f"on other input: {was.get('name')} has changed (to parse it anew, delete its"
                f" shards, {index:08}-*)"
            )
    return None


def _shown(value: object) -> str:
    return (
        "not given" if value is None or value is False else "given" if value is True else f"{value}"
    )
