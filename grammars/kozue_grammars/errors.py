"""The base of all of kozue's errors, and the error for a file that is wrong at some line."""


class KozueError(ValueError):
    """The base of every error that kozue raises. Its message can be shown to a user as it is."""


class SourceError(KozueError):
    """A fault at a line of a grammar, a treebank, a word list or a user dictionary."""

    def __init__(self, source: str, line: int, cause: str) -> None:
        super().__init__(source, line, cause)
        self.source, self.line, self.cause = source, line, cause

    def __str__(self) -> str:
        return f"{self.source}:{self.line}: {self.cause}"
