"""`kozue train`: a model from a treebank."""

import argparse
import sys
from importlib.util import find_spec
from pathlib import Path

from grammars.estimation import RAW, estimate
from grammars.treebank import read_annotated
from kozue.commands.options import add_encoding_option, whole_number
from kozue.folders import check_target
from kozue.model import MANIFEST
from kozue.training.training import train, wordlist_file
from kozue.treebanks import load_treebank


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("treebank", metavar="TREEBANK", help="a file or folder of .psd or bracketed trees")
    add("--out", metavar="DIR", type=Path, required=True, help="the model's folder")
    add("--no-guide", action="store_true", help="count the bigrams and the grammar alone")
    add("--no-markov", action="store_true", help="keep whole rules and plain symbols")
    add("--epochs", metavar="N", type=whole_number(1), help="of the guide's training")
    words = parser.add_mutually_exclusive_group().add_argument
    words("--wordlist", metavar="CSV", type=Path, help="a MeCab dictionary (default: NAIST-jdic)")
    words("--no-wordlist", action="store_true", help="use no word list")
    add_encoding_option(parser)


def run(args: argparse.Namespace) -> None:
    check_target(args.out, MANIFEST)
    _say(f"reading {args.treebank}")
    trees = load_treebank(args.treebank, args.encoding)
    annotated = load_treebank(args.treebank, args.encoding, read_annotated)
    wordlist = None if args.no_wordlist else wordlist_file(args.wordlist, args.encoding)
    _say(f"counting {len(trees):,} trees")
    model = train(trees, annotated, estimate(trees, RAW if args.no_markov else None), wordlist)
    checkpoint = None
    if not args.no_guide and find_spec("torch"):
        from kozue.training.guide import checkpoint_path, with_guide

        checkpoint = checkpoint_path(args.out, model, trees, args.epochs)
        _say(f"{'resuming' if checkpoint.exists() else 'training'} the guide (--no-guide skips it)")
        model = with_guide(model, trees, checkpoint, args.epochs)
    elif not args.no_guide:
        _say(
            "training no guide, as PyTorch is not installed. Install kozue's 'train' extra for one"
        )
    model.save(args.out)
    if checkpoint:
        checkpoint.unlink(missing_ok=True)
    _say("wrote {out}: {rules:,} rules, {words:,} words".format(out=args.out, **model.describe()))


def _say(message: str) -> None:
    print(f"kozue: {message}", file=sys.stderr)
