"""The state folder, which all workers and replicas share.

swaps.json        the history of swaps; the last is live. Replacing it is what makes a swap.
swaps.models/ID/  the models that it names
swaps.staged      a swap that is about to be made, so that workers can warm up beforehand
swaps.incoming/   uploads under test
swaps.lock        held through a swap
"""

import fcntl
import os
import shutil
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from pydantic import BaseModel, Field, ValidationError
from werkzeug.exceptions import Conflict

from kozue.errors import InputError, ModelError
from kozue.model import Model
from kozue.storage.atomic import publish_folder, write_file

_FORMAT = 1
_KEPT = 10  # swaps that can be undone
_LOCK_SECONDS = 60
_STAGED_SECONDS = 60


class Swap(BaseModel, frozen=True):
    model: str = Field(pattern=r"^[\w-]+$")
    origin: str
    at: str | None = None


class _Versioned(BaseModel):
    format: int


class _History(_Versioned):
    swaps: list[Swap]


class State:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._history, self._staged = folder / "swaps.json", folder / "swaps.staged"
        self._models = folder / "swaps.models"

    def history(self) -> list[Swap]:
        try:
            data = self._history.read_bytes()
            if (format := _Versioned.model_validate_json(data).format) > _FORMAT:
                raise InputError(f"{self._history} has format {format}: it needs a newer kozue")
            return _History.model_validate_json(data).swaps
        except FileNotFoundError:
            return []
        except ValidationError:
            raise InputError(
                f"{self._history} is damaged. Restore it, or delete it to forget all swaps"
            ) from None

    def path(self, swap: Swap) -> Path:
        return self._models / swap.model

    def load(self, swap: Swap) -> Model:
        with suppress(ValueError, FileNotFoundError):
            if (model := Model.load(self.path(swap))).id == swap.model:
                return model
        raise ModelError(
            f"{self.path(swap)} is missing, damaged or from a newer kozue. "
            f"Restore it, or delete {self._history} to forget all swaps"
        )

    def staged(self) -> Swap | None:
        with suppress(FileNotFoundError, ValidationError):
            if time.time() - self._staged.stat().st_mtime < _STAGED_SECONDS:
                return Swap.model_validate_json(self._staged.read_bytes())
        return None

    @contextmanager
    def swapping(self) -> Iterator[Path]:
        """Hold the lock, and give an empty folder. Clears up after killed swaps too."""
        incoming = self.folder / "swaps.incoming"
        with locked(self.folder / "swaps.lock", _LOCK_SECONDS):
            try:
                self._models.mkdir(exist_ok=True)
                # Its own name, as the trial of a killed swap may still be writing to another.
                (workspace := incoming / os.urandom(8).hex()).mkdir(parents=True)
                yield workspace
            finally:
                self._staged.unlink(missing_ok=True)
                shutil.rmtree(incoming, ignore_errors=True)
                self._prune()

    def keep(self, folder: Path, swap: Swap) -> None:
        """Move a model's folder in, unless a sound copy is there."""
        with suppress(ModelError):
            self.load(swap)
            return
        shutil.rmtree(self.path(swap), ignore_errors=True)
        publish_folder(folder, self.path(swap))

    def stage(self, swap: Swap) -> None:
        write_locked(self._staged, swap.model_dump_json().encode())

    def commit(self, swaps: Sequence[Swap]) -> None:
        history = _History(format=_FORMAT, swaps=list(swaps[-_KEPT - 1 :]))
        write_locked(self._history, history.model_dump_json(indent=1).encode())

    def _prune(self) -> None:
        named = {self.path(swap) for swap in self.history()}
        for path in set(self._models.glob("*")) - named:
            shutil.rmtree(path, ignore_errors=True)


@contextmanager
def locked(path: Path, seconds: float) -> Iterator[None]:
    """Exclude other threads, workers and replicas. The lock dies with its process."""
    end = time.monotonic() + seconds
    with path.open("ab") as file:
        while True:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            except BlockingIOError:
                if time.monotonic() > end:
                    raise Conflict("another change is still under way. Try again") from None
                time.sleep(0.02)
        yield


def write_locked(path: Path, data: bytes) -> None:
    """Replace a file whose lock the caller holds, and drop any draft that a kill left."""
    prefix = f"{path.name}.new"
    for draft in path.parent.glob(f"{prefix}*"):
        draft.unlink(missing_ok=True)
    write_file(path, data, prefix)
