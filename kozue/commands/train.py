"""`kozue train`: a model from a treebank."""

import argparse
import os
import sys
from importlib.util import find_spec
from pathlib import Path

from kozue.commands.options import add_encoding_option, whole_number
from kozue.errors import InputError
from kozue.model import MANIFEST, Model
from kozue.storage.folders import check_target
from kozue.text.treebanks import load_treebank
from kozue.training.training import train, wordlist_file
from kozue_grammars.estimation import RAW, estimate
from kozue_grammars.tree import Tree
from kozue_grammars.treebank import read_annotated
from kozue_grammars.workshop.clustering import cluster
from kozue_grammars.workshop.induction import Switches, induce, name_by_heads

_SWITCHES = {
    "right-linear": "derive a run of one tag by right-linear rules",
    "split-particles": "tell particles apart by spelling",
    "split-punctuation": "tell end marks, commas and other punctuation apart",
    "cluster": "label brackets by the tags around them, not by their heads",
}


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
    add = parser.add_argument_group("from brackets alone").add_argument
    add("--unlabelled", action="store_true", help="ignore phrase labels; trains no guide")
    for name, meaning in _SWITCHES.items():
        add(f"--{name}", action="store_true", help=meaning)


def run(args: argparse.Namespace) -> None:
    for name in _SWITCHES:
        if getattr(args, name.replace("-", "_")) and not args.unlabelled:
            raise InputError(f"--{name} works only with --unlabelled")
    if args.out.resolve() == Path(args.treebank).resolve():
        raise InputError(f"{args.out}: this is the treebank being read. Name another for --out")
    check_target(args.out, MANIFEST)
    _say(f"reading {args.treebank}")
    trees = load_treebank(args.treebank, args.encoding)
    wordlist = None if args.no_wordlist else wordlist_file(args.wordlist, args.encoding)
    _say(f"counting {len(trees):,} trees")
    model = (_from_brackets if args.unlabelled else _from_labels)(args, trees, wordlist)
    _say("wrote {out}: {rules:,} rules, {words:,} words".format(out=args.out, **model.describe()))


def _from_labels(args: argparse.Namespace, trees: list[Tree], wordlist: bytes | None) -> Model:
    annotated = load_treebank(args.treebank, args.encoding, read_annotated)
    model = train(trees, annotated, estimate(trees, RAW if args.no_markov else None), wordlist)
    checkpoint = None
    if not args.no_guide and find_spec("torch"):
        # PyTorch's threads would spin for each other, many times slower beside a busy core.
        os.environ.setdefault("OMP_WAIT_POLICY", "PASSIVE")
        from kozue.training.guide.training import checkpoint_path, with_guide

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
    return model


def _from_brackets(args: argparse.Namespace, trees: list[Tree], wordlist: bytes | None) -> Model:
    named = [name_by_heads(tree) for tree in trees]
    named = cluster(named) if args.cluster else named
    switches = Switches(args.right_linear, args.split_particles, args.split_punctuation)
    model = train(named, None, induce(named, switches), wordlist)
    model.save(args.out)
    return model


def _say(message: str) -> None:
    print(f"kozue: {message}", file=sys.stderr)
