"""Errors whose message is meant for the user as it stands. All are ValueErrors."""

from kozue_grammars.errors import SourceError

__all__ = ["InputError", "KozueError", "LimitError", "ModelError", "SourceError"]


class KozueError(ValueError):
    """Something that the user can mend."""


class InputError(KozueError):
    """Text, a file or an option that cannot be used."""


class LimitError(KozueError):
    """A job past a stated limit."""


class ModelError(KozueError):
    """A model that is missing, damaged or of an unknown format."""
