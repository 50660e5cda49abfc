"""Options that several commands share."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from typing import TYPE_CHECKING

from kozue.formats import FORMATS
from kozue.text.decoding import EncodingError, codec_named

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


def add_encoding_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--encoding", metavar="NAME", type=_encoding, help="the input's (default: detect it)"
    )


def add_lines_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--lines", action="store_true", help="take each line as one sentence")


def add_parse_options(parser: argparse.ArgumentParser) -> None:
    add_lines_option(parser)
    parser.add_argument(
        "--words", action="store_true", help="as --lines, with the words separated by spaces"
    )
    parser.add_argument("--format", choices=FORMATS, default="bracket", help="default: bracket")
    parser.add_argument(
        "--n-best", metavar="N", type=whole_number(1, 50), help="the N best trees, with scores"
    )
    add_model_options(parser)
    add_encoding_option(parser)


def parser_from(args: argparse.Namespace) -> Parser:
    from kozue import Parser
    from kozue.model import Model
    from kozue.userdict import UserDictionary

    model = Model.load(args.model)
    words = None
    if args.user_dict is not None:
        words = UserDictionary.load(args.user_dict, model.tags, getattr(args, "encoding", None))
    return Parser(model, engine=args.engine, guide=not args.no_guide, user_dict=words)


def _encoding(name: str) -> str:
    try:
        return codec_named(name)
    except EncodingError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def whole_number(least: int, most: int | None = None) -> Callable[[str], int]:
    """Return an argparse type for a number in a range."""

    def read(text: str) -> int:
        if text.isdecimal() and least <= int(text) and (most is None or int(text) <= most):
            return int(text)
        bounds = f"of at least {least}" if most is None else f"from {least} to {most}"
        raise argparse.ArgumentTypeError(f"expected a whole number {bounds}, not {text!r}")

    return read
