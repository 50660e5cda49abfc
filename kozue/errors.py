"""Errors whose message is meant for the user as it stands.

All are KozueErrors, and so ValueErrors. Where Python has a class for the case, they are that too.
"""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any

from kozue_grammars.errors import KozueError, SourceError

__all__ = [
    "ArgumentTypeError",
    "DeadlineError",
    "FileError",
    "InputError",
    "KozueError",
    "LimitError",
    "MissingExtraError",
    "ModelError",
    "SourceError",
]

# An object store's errors have no number, and may hold nothing but the path.
_NUMBERS = {
    FileNotFoundError: errno.ENOENT,
    PermissionError: errno.EACCES,
    FileExistsError: errno.EEXIST,
    IsADirectoryError: errno.EISDIR,
    NotADirectoryError: errno.ENOTDIR,
}


class InputError(KozueError):
    """Text, a file or an option that cannot be used."""


class LimitError(KozueError):
    """A job past a stated limit."""


class ModelError(KozueError):
    """A model that is missing, damaged or of an unknown format."""


class ArgumentTypeError(TypeError, KozueError):
    """An argument of the wrong type, such as bytes for text."""


class DeadlineError(TimeoutError, KozueError):
    """A call whose deadline passed."""


class MissingExtraError(KozueError, ImportError):
    """A feature whose optional packages are not installed, or cannot be imported."""


class FileError(OSError, KozueError):
    """A file that cannot be read or written. It is also the OSError that the system gave."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _file_error, (type(self).__bases__[-1], super().__reduce__()[1])


@contextmanager
def file_errors() -> Iterator[None]:
    """Raise each OSError as a FileError of the same class, such as FileNotFoundError."""
    try:
        yield
    except OSError as error:
        if isinstance(error, KozueError):
            raise
        kind = next(kind for kind in type(error).__mro__ if kind.__module__ == "builtins")
        arguments = (*error.args, error.filename) if error.filename is not None else error.args
        raise _file_error(kind, arguments).with_traceback(error.__traceback__) from None


def explain(error: BaseException, *, with_path: bool = True) -> str:
    """Return any error's cause in words, be it kozue's, the system's or an object store's.

    Leave out the path if the message that this goes into names it already.
    """
    if isinstance(error, OSError) and error.strerror:
        path = error.filename if with_path else None
        return f"{path}: {error.strerror}" if path else str(error.strerror)
    for kind, number in _NUMBERS.items():
        if isinstance(error, kind):
            return f"{os.strerror(number)} ({error})" if str(error) else os.strerror(number)
    return str(error) or type(error).__name__


def import_extra(module: str, extra: str, feature: str) -> ModuleType:
    """Import a module that comes with one of kozue's extras, or say how to install that."""
    try:
        return import_module(module)
    except ImportError as error:
        is_absent = isinstance(error, ModuleNotFoundError)
        cause = f"{error.name} is not installed" if is_absent else f"{module} is broken: {error}"
        raise MissingExtraError(
            f"{feature} needs the '{extra}' extra ({cause})."
            f' In kozue\'s folder, run: pip install ".[{extra}]"'
        ) from error


def _file_error(kind: type, arguments: tuple[Any, ...]) -> FileError:
    return _file_error_class(kind)(*arguments)


@cache
def _file_error_class(kind: type) -> type[FileError]:
    if issubclass(FileError, kind):
        return FileError
    return type(kind.__name__, (FileError, kind), {"__module__": __name__})
