"""Changing the live model: test the candidate, store it, warm it, and only then commit."""

import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import IO

from werkzeug.exceptions import Conflict

from kozue_service import metrics
from kozue_service.hot_swap.live import Live, Serving
from kozue_service.hot_swap.state import State, Swap
from kozue_service.hot_swap.trial import Trial, run_trial
from kozue_service.logs import log
from kozue_service.settings import Settings


class Swaps:
    def __init__(self, settings: Settings, state: State, live: Live) -> None:
        self._settings, self._state, self._live = settings, state, live

    def to_grammar(self, upload: IO[bytes], charset: str | None) -> Serving:
        with self._swapping("grammar") as workspace:
            history = self._history(workspace)
            self._state.load(history[-1])
            trial = Trial.under(
                self._settings,
                folder=self._state.path(history[-1]),
                grammar=_place(upload, workspace),
                charset=charset,
            )
            return self._admit(trial, "an uploaded grammar", history, workspace)

    def to_archive(self, upload: IO[bytes]) -> Serving:
        with self._swapping("model") as workspace:
            trial = Trial.under(self._settings, archive=_place(upload, workspace))
            return self._admit(trial, "an uploaded model", self._history(workspace), workspace)

    def reload(self) -> Serving:
        with self._swapping("reload") as workspace:
            trial = Trial.under(self._settings, folder=self._settings.model)
            return self._admit(trial, None, self._history(workspace), workspace)

    def roll_back(self) -> Serving:
        with self._swapping("rollback"):
            history = self._state.history()
            if len(history) < 2:
                raise Conflict("there is no earlier model to go back to")
            return self._commit(history[:-1])

    @contextmanager
    def _swapping(self, kind: str) -> Iterator[Path]:
        result = "refused"
        try:
            with self._state.swapping() as workspace:
                yield workspace
            result = "ok"
        finally:
            metrics.SWAPS.labels(kind, result).inc()
            log("swap", kind=kind, result=result, model=self._live.serving.parser.model.id)

    def _history(self, workspace: Path) -> list[Swap]:
        """Before the first swap, store the starting model: its own folder may change."""
        if history := self._state.history():
            return history
        self._live.first.save(workspace / "first")
        self._state.keep(workspace / "first", self._live.first_swap)
        return [self._live.first_swap]

    def _admit(
        self, trial: Trial, origin: str | None, history: list[Swap], workspace: Path
    ) -> Serving:
        tested = run_trial(trial, workspace)
        now = datetime.now(UTC).isoformat(timespec="seconds")
        swap = Swap(model=tested.model, origin=origin or tested.origin, at=now)
        self._state.keep(tested.folder, swap)
        if swap.model == history[-1].model:  # so a retried request is not a second swap
            return self._live.refresh()
        return self._commit([*history, swap])

    def _commit(self, history: Sequence[Swap]) -> Serving:
        self._state.stage(history[-1])
        self._live.prepare(history[-1])
        self._state.commit(history)
        return self._live.refresh()


def _place(upload: IO[bytes], workspace: Path) -> Path:
    upload.seek(0)
    with (path := workspace / "upload").open("wb") as file:
        shutil.copyfileobj(upload, file)
    return path
