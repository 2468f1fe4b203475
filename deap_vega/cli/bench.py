"""`deap-vega bench`: compare algorithms on a folder of projects."""

import argparse
import gc
from pathlib import Path

from deap_vega.cli import inputs, search_flags
from deap_vega.cli.exits import complain
from deap_vega.cli.experiment import add_folder_argument, experiment
from deap_vega.experiments.bench.variants import parse_variant
from deap_vega.islands.settings import LIMITS, Settings
from deap_vega.model import InputError
from deap_vega.model.values import printable, repeated, whole
from deap_vega.parallel.pool import usable_cores
from deap_vega.parallel.watchdog import under_scoop

_FALSE_ANSWER = 1


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, metavar="FOLDER", help="the projects: .mm, .sm, .rcp, .json or .xlsx")
    add("--best", type=Path, metavar="CSV", help="the files to run and their best known values")
    add("--sample", type=int, metavar="N", help="only this many files, evenly spaced")
    add(
        "--algorithm",
        action="append",
        metavar="A",
        help="such as cp-sat or tuned:viruses=0,islands=1 (repeatable; default: auto)",
    )
    add("--seeds", type=int, default=1, metavar="N", help="run seeds 0 to N-1 (default: 1)")
    add("--unit-cost", metavar="NAME=X", action="append", help="a resource's price (repeatable)")
    add_folder_argument(parser)
    inputs.add_objective_arguments(parser)
    search_flags.add_limit_arguments(parser)
    add = parser.add_argument_group("workers").add_argument
    add("--workers", type=int, metavar="N", help="cores for each run (default: all / jobs)")
    add("--jobs", type=int, metavar="N", help="runs at once (default: 1)")
    add("--cluster", type=Path, metavar="HOSTFILE", help="through SCOOP: a run on each worker")


def run(args: argparse.Namespace) -> int:
    from deap_vega.experiments.bench.best_known import read_best
    from deap_vega.experiments.bench.cases import Terms, load_cases
    from deap_vega.experiments.bench.report import report
    from deap_vega.experiments.bench.runs import Benchmark
    from deap_vega.experiments.bench.scores import score

    jobs, seeds = _jobs(args), whole(args.seeds, "--seeds", 10_000, 1)
    variants = _variants(args, jobs)
    terms = Terms(args.objective, args.period_cost, inputs.deadline(args), inputs.unit_costs(args))
    best = {} if args.best is None else read_best(args.best)
    benchmark = Benchmark(load_cases(args.folder, best, args.sample, terms), terms, variants, seeds)
    name = args.folder.resolve().name
    gc.freeze()  # or the collector would walk through all the projects during timed runs
    with experiment(args.out, f"bench {name}", jobs) as (folder, pool, tally):
        scores = score(benchmark.complete(folder, pool, tally))
    print(report(scores, name, folder))
    print(printable(f"Saved in {folder}"))
    faults = [
        f"{s.run.case.file}, {s.run.variant}, seed {s.run.seed}: {s.fault}"
        for s in scores
        if s.fault
    ]
    complain(*faults)
    return _FALSE_ANSWER if faults else 0


def _jobs(args: argparse.Namespace) -> int:
    if args.jobs is not None and under_scoop():
        raise InputError("--jobs is for local runs: under SCOOP, each worker is a job")
    return 1 if args.jobs is None else whole(args.jobs, "--jobs", 1024, 1)


def _variants(args: argparse.Namespace, jobs: int) -> dict[str, Settings]:
    names = args.algorithm or ["auto"]
    for name in repeated(names):
        raise InputError(f"--algorithm {name} is given twice")
    shared = {key: getattr(args, key) for key in LIMITS}
    fair = 1 if under_scoop() else max(usable_cores() // jobs, 1)
    shared["workers"] = fair if args.workers is None else args.workers
    Settings(**shared)  # so that a bad flag is not blamed on the first variant
    return {name: parse_variant(name, shared) for name in names}
