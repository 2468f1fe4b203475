"""The flags that say how to search, and where the answer goes."""

import argparse
from dataclasses import fields
from pathlib import Path
from typing import Any

from deap_vega.evolution.parameters import Parameters
from deap_vega.islands.settings import ALGORITHMS, Settings
from deap_vega.model.uncertainty import Confidence


def add_limit_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("limits (the first one reached ends the run)").add_argument
    add("--time-limit", type=float, metavar="S", help="seconds (default: 10, if there is no other)")
    add("--generations", type=int, metavar="N", help="generations of each island")
    add("--schedules", type=int, metavar="N", help="decoding passes in all")


def add_worker_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("workers").add_argument
    add("--workers", type=int, metavar="N", help="local cores to use (default: all)")
    add("--cluster", type=Path, metavar="HOSTFILE", help="run through SCOOP on these machines")


def add_search_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("search").add_argument
    add(
        "--algorithm",
        choices=ALGORITHMS,
        default="auto",
        help="default: auto, which is tuned with cp-sat",
    )
    add("--seed", type=int, default=0, metavar="N", help="default: 0")
    add("--islands", type=int, metavar="N", help="default: one for each worker; the paper's: 1")
    add("--population", type=int, metavar="N", help="hosts on each island (the paper's: 100)")
    add("--viruses", type=int, metavar="N", help="viruses on each island (the paper's: 10)")
    add("--start-from", metavar="RESULT", help="an earlier result.json, or its run folder")
    add = parser.add_argument_group("the paper's parameters (vega, ga and ve)").add_argument
    for field in fields(Parameters):
        flag, meaning = "--" + field.name.replace("_", "-"), field.metadata["meaning"]
        add(flag, type=float, default=field.default, metavar="X", help=f"{meaning} (%(default)s)")


def add_output_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("output").add_argument
    add("--out", type=Path, metavar="DIR", help="the run folder (default: a new one under runs/)")
    add("--json", action="store_true", help="print the result as JSON; save only with --out")


def load_settings(args: argparse.Namespace, confidence: Confidence | None) -> Settings:
    parameters = Parameters(
        **{field.name: getattr(args, field.name) for field in fields(Parameters)}
    )
    given: dict[str, Any] = vars(args) | {"parameters": parameters, "confidence": confidence}
    return Settings(**{field.name: given[field.name] for field in fields(Settings)})
