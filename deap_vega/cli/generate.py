"""`deap-vega generate`: write a random project."""

import argparse
from inspect import signature
from pathlib import Path

from deap_vega.experiments.generator import generate
from deap_vega.formats import write
from deap_vega.model import InputError
from deap_vega.model.values import printable

_MEANINGS = {
    "modes": "modes of each activity",
    "renewables": "resources limited in each period",
    "nonrenewables": "resources limited in total: budgets",
    "seed": "the same seed and flags give the same project",
    "density": "mean predecessors of an activity after the first layer",
    "resource_tightness": "0: the quickest modes never wait; 1: just room for the largest demand",
    "budget_tightness": "0: one unit short for the cheapest modes; 1: just enough for the leanest",
    "max_price": "unit costs are drawn from 1 to this; 0 for none",
    "max_duration": "durations are drawn from 1 to this",
}


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("activities", type=int, metavar="ACTIVITIES", help="how many")
    add("target", type=Path, metavar="TARGET", help="the new file: .xlsx or .json")
    for name, meaning in _MEANINGS.items():
        default = signature(generate).parameters[name].default
        add(
            "--" + name.replace("_", "-"),
            type=type(default),
            default=default,
            metavar="N" if isinstance(default, int) else "X",
            help=f"{meaning} (%(default)s)",
        )
    add("--force", action="store_true", help="replace TARGET if it exists")


def run(args: argparse.Namespace) -> int:
    if args.target.exists() and not args.force:
        raise InputError(f"{args.target} exists already; choose another name, or add --force")
    project = generate(args.activities, **{name: getattr(args, name) for name in _MEANINGS})
    write(project, args.target)
    print(printable(f"Wrote {args.target}: {args.activities} activities, seed {args.seed}"))
    return 0
