"""`kozue segment`."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from typing import TYPE_CHECKING

from kozue.commands.options import add_encoding_option, add_input_options, add_model_options
from kozue.commands.streaming import add_stream_options, print_each

if TYPE_CHECKING:
    from kozue.parser import Parser
    from kozue.text.documents import Passage


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_options(parser)
    add_model_options(parser)
    add_encoding_option(parser)
    add_stream_options(parser)


def run(args: argparse.Namespace) -> None:
    print_each(args, _output)


def _output(parser: Parser, passages: list[Passage], first: int) -> Iterator[str]:
    return (" ".join(sentence.words) + "\n" for sentence in parser.segment_each(passages))
