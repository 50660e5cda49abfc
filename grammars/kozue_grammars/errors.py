"""The error for a treebank or grammar that cannot be read."""


class SourceError(ValueError):
    """A fault at a line of a file."""

    def __init__(self, source: str, line: int, cause: str) -> None:
        super().__init__(source, line, cause)
        self.source, self.line, self.cause = source, line, cause

    def __str__(self) -> str:
        return f"{self.source}:{self.line}: {self.cause}"
