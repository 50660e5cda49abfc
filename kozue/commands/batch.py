"""`kozue batch`."""

import argparse
import sys
from dataclasses import fields, replace

from kozue.batch.options import Options
from kozue.commands.cores import usable_cores
from kozue.commands.options import add_parse_options, parser_from, reader_from, whole_number
from kozue.errors import import_extra


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", metavar="FILE", nargs="+", help="files, folders or URLs")
    add("--out", metavar="DIR", required=True, help="a new folder, or one to go on with")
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
    for module in ("distributed", "fsspec"):
        import_extra(module, "batch", "`kozue batch`")
    from kozue.batch.cluster import Cluster
    from kozue.batch.job import Job
    from kozue.batch.work import Recipe

    given = {field.name: getattr(args, field.name) for field in fields(Options)}
    options = replace(Options(**given), input=None if args.input == "plain" else args.input)
    if options.input:
        reader_from(args)
    parser = parser_from(args)
    # An option that this model or installation cannot serve fails here, and not on a worker.
    parser.parse_each([], nulls=args.nulls, confidence=args.confidence, morphemes=args.morphemes)
    recipe = Recipe.of(parser, is_built_in=args.model is None, wants_guide=not args.no_guide)
    job = Job(args.files, args.out, options, recipe, gives_hint=args.input is None)
    summary = job.run(Cluster(args.scheduler, args.workers or usable_cores()))
    print(summary, file=sys.stderr)
    return 1 if summary.faults else 0
