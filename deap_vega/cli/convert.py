"""`deap-vega convert`: a project from one format into another, with nothing lost."""

import argparse
from dataclasses import replace
from pathlib import Path

from deap_vega.analysis.warnings import remarks
from deap_vega.cli.inputs import add_project_arguments, load_project
from deap_vega.formats import write
from deap_vega.model import InputError
from deap_vega.model.values import printable


def configure(parser: argparse.ArgumentParser) -> None:
    add_project_arguments(parser)
    parser.add_argument(
        "target",
        metavar="TARGET",
        type=Path,
        help="the new file: .xlsx or .json, or .mm, .sm or .rcp if that loses nothing",
    )
    parser.add_argument("--force", action="store_true", help="replace TARGET if it exists")


def run(args: argparse.Namespace) -> int:
    project = load_project(args)
    if args.target.exists() and not args.force:
        raise InputError(f"{args.target} exists already; choose another name, or add --force")
    warnings, notes = remarks(project)
    write(replace(project, warnings=(), unused=()), args.target)  # those are about the old file
    for line in (*(f"Warning: {warning}" for warning in warnings), *notes):
        print(printable(line))
    sizes = f"{len(project.activities)} activities, {len(project.resources)} resources"
    print(printable(f"Wrote {args.target}: {sizes}"))
    return 0
