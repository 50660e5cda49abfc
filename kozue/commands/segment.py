"""`kozue segment`."""

import argparse

from kozue.commands.options import (
    add_encoding_option,
    add_lines_option,
    add_model_options,
    parser_from,
)
from kozue.commands.streaming import add_files, print_each
from kozue.reading import Passage


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_files(parser)
    add_lines_option(parser)
    add_model_options(parser)
    add_encoding_option(parser)


def run(args: argparse.Namespace) -> None:
    parser = parser_from(args)

    def output(passage: Passage) -> str:
        return " ".join(parser.segment_sentence(passage.text).words) + "\n"

    print_each(args.files, args.encoding, args.lines, output)
