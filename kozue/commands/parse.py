"""`kozue parse`."""

import argparse
from itertools import count

from kozue.commands.options import add_parse_options, parser_from
from kozue.commands.streaming import add_files, print_each
from kozue.formats import printed
from kozue.reading import Passage


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_files(parser)
    add_parse_options(parser)


def run(args: argparse.Namespace) -> None:
    parser, numbers = parser_from(args), count(1)

    def output(passage: Passage) -> str:
        sentence = parser.parse_sentence(
            passage.text, start=passage.start, pretokenised=args.words, n_best=args.n_best
        )
        return printed(sentence, args.format, str(next(numbers)))

    print_each(args.files, args.encoding, args.lines or args.words, output)
