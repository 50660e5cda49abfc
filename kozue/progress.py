"""A progress bar on standard error, for work that turns out to be long."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tqdm import tqdm

_QUIET_SECONDS = 2


def can_show_progress() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


def progress(
    iterable: Iterable[Any] | None = None,
    *,
    total: float | None = None,
    unit: str = "it",
    description: str = "",
) -> tqdm[Any]:
    """Return a bar that shows only on a terminal. The unit B is scaled."""
    from tqdm import tqdm

    return tqdm(
        iterable,
        total=total,
        unit=unit if unit == "B" else f" {unit.strip()}",
        unit_scale=unit == "B",
        desc=description,
        disable=not can_show_progress(),
        file=sys.stderr,
        delay=_QUIET_SECONDS,
        mininterval=0.2,
        miniters=0,
        dynamic_ncols=True,
    )


def say(message: str, bar: tqdm[Any] | None = None) -> None:
    """Print a message on standard error, on a line of its own."""
    if bar is not None:
        bar.clear()
    print(f"kozue: {message}", file=sys.stderr)
