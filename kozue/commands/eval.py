"""`kozue eval`: parse a treebank's text and score the trees."""

import argparse
import json

from kozue.commands.options import add_encoding_option, add_model_options, parser_from
from kozue.errors import InputError
from kozue.progress import progress
from kozue.text.treebanks import load_treebank
from kozue.training.evaluation import parse_gold, score, score_nulls
from kozue_grammars.treebank import read_full_trees


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("treebank", metavar="TREEBANK", help="a file or folder of gold trees")
    add_model_options(parser)
    parser.add_argument("--words", action="store_true", help="give the parser the gold words")
    parser.add_argument("--nulls", action="store_true", help="score null elements too")
    parser.add_argument("--json", action="store_true", help="print the scores as JSON")
    add_encoding_option(parser)


def run(args: argparse.Namespace) -> None:
    gold = load_treebank(args.treebank, args.encoding)
    full = load_treebank(args.treebank, args.encoding, read_full_trees) if args.nulls else []
    if args.nulls and not any(leaf.is_null for tree in full for leaf in tree.leaves()):
        raise InputError(f"{args.treebank}: --nulls needs trees with leaves such as (NP-SBJ *pro*)")
    trees = progress(gold, unit="sentences", description="parsing")
    parsed = list(parse_gold(parser_from(args), trees, args.words, args.nulls))
    scores = score(zip(gold, (sentence.syntax for sentence in parsed), strict=True))
    scores["complete"] = round(100 * sum(s.status == "complete" for s in parsed) / len(parsed), 2)
    if args.nulls:
        scores |= score_nulls(zip(full, (s.analysis.full_tree for s in parsed), strict=True))
    rows = (f"{name:<10} {value:>8}" for name, value in scores.items())
    print(json.dumps(scores) if args.json else "\n".join(rows))
