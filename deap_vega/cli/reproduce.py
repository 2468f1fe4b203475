"""`deap-vega reproduce`: run the study from the paper."""

import argparse

from deap_vega.cli import search_flags
from deap_vega.cli.experiment import add_folder_argument, experiment
from deap_vega.islands.settings import Settings
from deap_vega.model.values import printable


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--quick", action="store_true", help="9 small instances and short runs: under a minute"
    )
    add_folder_argument(parser)
    search_flags.add_worker_arguments(parser)


def run(args: argparse.Namespace) -> int:
    from deap_vega.experiments.study import design
    from deap_vega.experiments.study.report import report
    from deap_vega.experiments.study.trials import complete

    workers = Settings(workers=args.workers).workers
    chosen = design.QUICK if args.quick else design.FULL
    with experiment(args.out, "study", workers) as (folder, pool, tally):
        records = complete(chosen, folder, pool, tally)
    print(report(chosen, records, folder), end="\n\n")
    print(printable(f"Saved in {folder}"))
    return 0
