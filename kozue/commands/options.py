"""Options that several commands share."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from kozue import Parser


def add_model_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--model", metavar="DIR", help="a model folder (default: the built-in one)")
    parser.add_argument(
        "--engine", choices=("fast", "lark"), default="fast", help="the Earley parser to use"
    )
    parser.add_argument(
        "--no-guide", action="store_true", help="use the bigrams and the grammar alone"
    )
    parser.add_argument(
        "--user-dict", metavar="FILE", help="words to keep whole: one a line, with an optional tag"
    )


def parser_from(args: argparse.Namespace) -> Parser:
    from kozue import Parser

    return Parser(args.model, engine=args.engine, guide=not args.no_guide, user_dict=args.user_dict)


def whole_number(least: int, most: int | None = None) -> Callable[[str], int]:
    """Return an argparse type for a number in a range."""

    def read(text: str) -> int:
        if text.isdecimal() and least <= int(text) and (most is None or int(text) <= most):
            return int(text)
        bounds = f"of at least {least}" if most is None else f"from {least} to {most}"
        raise argparse.ArgumentTypeError(f"expected a whole number {bounds}, not {text!r}")

    return read
