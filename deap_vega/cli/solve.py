"""deap-vega solve"""

import argparse
from pathlib import Path

from deap_vega.cli import inputs, risk_flags, search_flags
from deap_vega.cli.running import PROJECT_FILE, Output, solve_and_report
from deap_vega.formats import write
from deap_vega.formats.planning.originals import keep_original
from deap_vega.formats.stored.result_json import read_schedule
from deap_vega.model import InputError, Project, Schedule


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_project_arguments(parser, optional=True)
    inputs.add_objective_arguments(parser)
    risk_flags.add_risk_arguments(parser, confidence=True)
    search_flags.add_limit_arguments(parser)
    search_flags.add_output_arguments(parser)
    search_flags.add_worker_arguments(parser)
    search_flags.add_search_arguments(parser)


def run(args: argparse.Namespace) -> int:
    settings = search_flags.load_settings(args, risk_flags.load_confidence(args))
    project = inputs.load_project(args)
    goal = inputs.load_objective(args, project)
    start = None if args.start_from is None else _earlier(Path(args.start_from), project)
    output = Output.open(args.json, args.out, project)
    output.save(lambda folder: write(project, folder / PROJECT_FILE))
    output.save(lambda folder: keep_original(project, folder))
    return solve_and_report(project, goal, settings, output, start)


def _earlier(path: Path, project: Project) -> Schedule:
    path = path / "result.json" if path.is_dir() else path
    schedule = read_schedule(path)
    if not any(activity.id in schedule for activity in project.activities):
        raise InputError(f"{path}: its schedule shares no activity with the project")
    return schedule
