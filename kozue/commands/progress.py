"""A progress bar on standard error, for work that turns out to be long."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tqdm import tqdm

_QUIET_SECONDS = 2
_LOG_SECONDS = 10


def progress(
    iterable: Iterable[Any] | None = None,
    *,
    total: float | None = None,
    unit: str = "it",
    description: str = "",
    hidden: bool = False,
) -> tqdm[Any]:
    """Return a bar that redraws in a terminal, and in a log now and then. The unit B is scaled."""
    from tqdm import tqdm

    on_terminal = sys.stderr.isatty()
    return tqdm(
        iterable,
        total=total,
        unit=unit if unit == "B" else f" {unit.strip()}",
        unit_scale=unit == "B",
        desc=description,
        disable=hidden,
        file=sys.stderr,
        delay=_QUIET_SECONDS if on_terminal else _LOG_SECONDS,
        mininterval=0.2 if on_terminal else _LOG_SECONDS,
        miniters=0,
        dynamic_ncols=on_terminal,
    )
