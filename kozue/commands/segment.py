"""`kozue segment`."""

import argparse
from collections.abc import Iterator

from kozue.commands.options import (
    add_encoding_option,
    add_lines_option,
    add_model_options,
    parser_from,
)
from kozue.commands.streaming import add_files, print_each


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_files(parser)
    add_lines_option(parser)
    add_model_options(parser)
    add_encoding_option(parser)


def run(args: argparse.Namespace) -> None:
    parser = parser_from(args)

    def output(passages: list[tuple[int, str]]) -> Iterator[str]:
        return (" ".join(sentence.words) + "\n" for sentence in parser.segment_each(passages))

    print_each(args.files, args.encoding, args.lines, output)
