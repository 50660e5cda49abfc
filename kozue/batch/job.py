"""A batch from start to end: check the folder, do what it lacks, and sum up."""

from __future__ import annotations

import errno
import os
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import asdict, dataclass, field
from typing import Any

from kozue.batch.cluster import Cluster
from kozue.batch.folder import Folder, shard_name
from kozue.batch.options import Options
from kozue.batch.shards import Shard, cut
from kozue.batch.sources import Source, find_sources
from kozue.batch.work import Recipe
from kozue.errors import InputError
from kozue.progress import progress
from kozue.storage.release import release_digest


@dataclass(slots=True)
class Summary:
    sentences: int = 0
    written: int = 0
    kept: int = 0
    faults: int = 0
    began: float = field(default_factory=time.monotonic)

    def __str__(self) -> str:
        seconds = time.monotonic() - self.began
        return (
            f"sentences: {self.sentences:,} in {seconds:,.1f} s ({self.sentences / seconds:,.0f} a"
            f" second); shards: {self.written:,} written, {self.kept:,} already there;"
            f" faults: {self.faults:,}"
        )


class Job:
    def __init__(self, urls: Sequence[str], out: str, options: Options, recipe: Recipe) -> None:
        self._options, self._recipe = options, recipe
        self._summary = Summary()
        self._sources = find_sources(urls, out)
        self._folder = Folder(out)
        self._unreadable: dict[int, OSError] = {}

    def run(self, cluster: Cluster) -> Summary:
        """Write the shards that the folder lacks. Faults go to standard error as they are met."""
        summary, total = self._summary, sum(source.size for source in self._sources)
        self._folder.claim(self._settings(), self._inputs(total))
        self._bar = progress(total=total, unit="B", description="parsing")
        results = cluster.parse(self._missing_shards(), self._options, self._recipe, self._say)
        with self._bar, closing(results):
            for name, shard, parsed in results:
                if parsed is None:
                    self._report(f"{shard.place}: workers kept dying on {name}. Run again to retry")
                    continue
                self._folder.add(name, parsed.output, parsed.faults)
                self._report(*parsed.faults)
                summary.written += 1
                summary.sentences += parsed.sentences
                self._bar.set_postfix_str(f"{summary.sentences:,} sentences", refresh=False)
                self._bar.update(shard.bytes_read)
        if not summary.faults:
            self._folder.mark_success()
        return summary

    def _settings(self) -> dict[str, Any]:
        recipe = self._recipe
        return {
            "release of kozue": release_digest(),
            "model": recipe.model_id,
            "--engine": recipe.engine,
            "--no-guide": not recipe.guide,
            "--user-dict": recipe.user_dict and recipe.user_dict.digest[:16],
        } | {f"--{name.replace('_', '-')}": value for name, value in asdict(self._options).items()}

    def _inputs(self, total: int) -> list[dict[str, Any]]:
        inputs = []
        with progress(total=total, unit="B", description="checking the input") as bar:
            for index, source in enumerate(self._sources):
                try:
                    digest = source.digest(bar.update)
                except OSError as error:
                    digest, self._unreadable[index] = None, error
                inputs.append({"name": source.name, "sha256": digest})
        return inputs

    def _missing_shards(self) -> Iterator[tuple[str, Shard]]:
        for index, source in enumerate(self._sources):
            try:
                yield from self._missing_shards_of(index, source)
            except InputError as error:
                self._report(str(error))
            except OSError as error:
                self._report(f"{source.place}: {_cause(error)}")

    def _missing_shards_of(self, index: int, source: Source) -> Iterator[tuple[str, Shard]]:
        if index in self._unreadable:
            raise self._unreadable[index]
        for number, shard in enumerate(cut(source, self._options)):
            name = shard_name(index, number, self._options.format)
            if not self._folder.has(name):
                yield name, shard
                continue
            self._report(*self._folder.faults_of(name))
            self._summary.kept += 1
            # The rate is of this run's work alone.
            self._bar.total = (self._bar.total or 0) - shard.bytes_read

    def _report(self, *faults: str) -> None:
        self._summary.faults += len(faults)
        for fault in faults:
            self._say(fault)

    def _say(self, message: str) -> None:
        self._bar.clear()
        print(f"kozue: {message}", file=sys.stderr)


def _cause(error: OSError) -> str:
    """An object store's errors have no number, and may hold nothing but the path."""
    for kind, number in ((FileNotFoundError, errno.ENOENT), (PermissionError, errno.EACCES)):
        if isinstance(error, kind) and not error.strerror:
            return f"{os.strerror(number)} ({error})"
    return error.strerror or str(error)
