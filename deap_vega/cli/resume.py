"""deap-vega resume"""

import argparse
from dataclasses import replace
from pathlib import Path

from deap_vega.cli import search_flags
from deap_vega.cli.running import CHECKPOINT_FILE, PROJECT_FILE, Output, solve_and_report
from deap_vega.formats import read
from deap_vega.formats.files import discard_drafts
from deap_vega.formats.planning.originals import with_original
from deap_vega.model import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Limits count from the start of the run. Any given here replace all of its own."
    parser.add_argument("folder", metavar="RUN", type=Path, help="the run's folder")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    search_flags.add_limit_arguments(parser)
    search_flags.add_worker_arguments(parser)


def run(args: argparse.Namespace) -> int:
    from deap_vega.solver import checkpoint

    if not (args.folder / CHECKPOINT_FILE).is_file():
        raise InputError(f"{args.folder}: this is no run folder with a {CHECKPOINT_FILE}")
    project = with_original(read(args.folder / PROJECT_FILE), args.folder)
    state = checkpoint.load(args.folder / CHECKPOINT_FILE, project)
    settings = replace(state.settings, workers=args.workers)
    limits = {name: getattr(args, name) for name in settings.limits}
    if any(limit is not None for limit in limits.values()):
        settings = replace(settings, **limits)
    output = Output(args.json, args.folder)
    output.save(discard_drafts)
    return solve_and_report(project, state.goal, settings, output, state)
