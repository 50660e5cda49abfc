"""`kozue eval`: parse a treebank's text and score the trees."""

import argparse
import json

from kozue.commands.options import add_encoding_option, add_model_options, parser_from
from kozue.progress import progress
from kozue.text.treebanks import load_treebank
from kozue.training.evaluation import parse_gold, score


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("treebank", metavar="TREEBANK", help="a file or folder of gold trees")
    add_model_options(parser)
    parser.add_argument("--words", action="store_true", help="give the parser the gold words")
    parser.add_argument("--json", action="store_true", help="print the scores as JSON")
    add_encoding_option(parser)


def run(args: argparse.Namespace) -> None:
    gold = load_treebank(args.treebank, args.encoding)
    trees = progress(gold, unit="sentences", description="parsing")
    parsed = list(parse_gold(parser_from(args), trees, args.words))
    scores = score(zip(gold, (sentence.syntax for sentence in parsed), strict=True))
    scores["complete"] = round(100 * sum(s.status == "complete" for s in parsed) / len(parsed), 2)
    rows = (f"{name:<10} {value:>8}" for name, value in scores.items())
    print(json.dumps(scores) if args.json else "\n".join(rows))
