"""`kozue parse`."""

import argparse
from collections.abc import Iterator
from itertools import count

from kozue.commands.options import add_parse_options, parser_from
from kozue.commands.streaming import add_files, print_each
from kozue.formats import printed


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_files(parser)
    add_parse_options(parser)


def run(args: argparse.Namespace) -> None:
    parser, numbers = parser_from(args), count(1)

    def output(passages: list[tuple[int, str]]) -> Iterator[str]:
        sentences = parser.parse_each(passages, pretokenised=args.words, n_best=args.n_best)
        return (printed(sentence, args.format, str(next(numbers))) for sentence in sentences)

    print_each(args.files, args.encoding, args.lines or args.words, output)
