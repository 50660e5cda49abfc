"""`kozue batch`."""

import argparse
import sys
from dataclasses import fields

from kozue.batch.options import Options
from kozue.commands.options import add_parse_options, parser_from, whole_number
from kozue.errors import KozueError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", metavar="FILE", nargs="+", help="text or JSON Lines: files, folders or URLs")
    add("--out", metavar="DIR", required=True, help="a new folder, or one to go on with")
    add("--field", metavar="NAME", help="the field of a JSON record to parse (default: text)")
    add("--workers", metavar="N", type=whole_number(1), help="local ones (default: one a core)")
    add("--scheduler", metavar="ADDRESS", help="use this Dask cluster, with the workers it has")
    add(
        "--shard-size",
        metavar="N",
        type=whole_number(1),
        default=50_000,
        help="characters of input for each output file (default: %(default)s)",
    )
    add_parse_options(parser)


def run(args: argparse.Namespace) -> int:
    try:
        from kozue.batch.cluster import Cluster
        from kozue.batch.job import Job
        from kozue.batch.work import Recipe
    except ModuleNotFoundError as error:
        raise KozueError(
            f"`kozue batch` needs {error.name}. Install the extra: pip install '.[batch]'"
        ) from None
    parser = parser_from(args)
    model = parser.model
    files = None if args.model is None else dict(model.files)
    recipe = Recipe(
        files, args.engine, not args.no_guide, parser.user_dict, model.id, parser.fingerprint
    )
    options = Options(**{field.name: getattr(args, field.name) for field in fields(Options)})
    summary = Job(args.files, args.out, options, recipe).run(Cluster(args.scheduler, args.workers))
    print(summary, file=sys.stderr)
    return 1 if summary.faults else 0
