"""The flags that say which project and which objective, shared by the subcommands."""

import argparse
import re
from pathlib import Path

from deap_vega.cli.exits import complain
from deap_vega.formats.dates import looks_like_date, parse_date
from deap_vega.formats.dispatch import EXAMPLE, FILE_TYPES, read
from deap_vega.formats.files import quote
from deap_vega.model import InputError, Objective, Project
from deap_vega.model.limits import MAX_PERIOD
from deap_vega.model.objective import KINDS
from deap_vega.model.values import Moment, exact


def add_project_arguments(parser: argparse.ArgumentParser, optional: bool = False) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        nargs="?" if optional else None,
        help=f"the project; the types are {FILE_TYPES}"
        + (" (default: the bundled example)" if optional else ""),
    )
    add = parser.add_argument_group("project").add_argument
    add("--resources", metavar="F", help="the resources table, when FILE is a CSV")
    add("--availability", metavar="F", help="the availability table, when FILE is a CSV")
    add("--encoding", metavar="NAME", help="the code page of CSV or XER files not in Unicode")
    add("--project", metavar="NAME", help="one of several in FILE (default: the largest)")
    add(
        "--column",
        metavar="TITLE=MEANING",
        action="append",
        help="what a table's column is, such as Dauer=duration or Rank=ignore (repeatable)",
    )
    add("--unit-cost", metavar="NAME=X", action="append", help="a resource's price (repeatable)")
    add("--start-date", metavar="DATE", help="the first day, such as 2027-03-01")
    add("--working-days", metavar="DAYS", help="such as Mon-Sat (default: Mon-Fri)")
    add("--holidays", metavar="DATES", action="append", help="such as 2027-05-03,2027-05-31")
    add(
        "--status-date",
        metavar="DATE",
        help="the last day reported; the rest of the work follows it",
    )
    add("--ignore-capacities", action="store_true", help="give the critical-path schedule")


def add_objective_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("objective").add_argument
    add(
        "--objective",
        choices=KINDS,
        help="cost is cost + period cost x makespan (default, unless there are no prices)",
    )
    add("--period-cost", metavar="X", help="overhead per period (default: the project's, or 1)")
    add("--deadline", metavar="D", help="the latest finish, as a period or a date")


def load_project(args: argparse.Namespace) -> Project:
    prices = unit_costs(args)
    _mention_unused_tables(args)
    project = read(
        EXAMPLE if args.file is None else args.file,
        resources=args.resources,
        availability=args.availability,
        start_date=args.start_date,
        working_days=args.working_days,
        holidays=args.holidays,
        encoding=args.encoding,
        status_date=args.status_date,
        project=args.project,
        columns=column_meanings(args),
    )
    if args.ignore_capacities:
        project = project.without_capacities()
    try:
        return project.with_unit_costs(prices) if prices else project
    except InputError as error:
        raise error.within("--unit-cost") from None


def _mention_unused_tables(args: argparse.Namespace) -> None:
    """A table is never picked up unasked, but a forgotten one must not go unnoticed either."""
    if args.file is None or Path(args.file).suffix.lower() != ".csv":
        return
    for table in ("resources", "availability"):
        sibling = Path(args.file).with_name(f"{table}.csv")
        if getattr(args, table) is None and sibling.is_file() and sibling != Path(args.file):
            complain(f"note: {sibling} is not read; to use it, add --{table} {sibling}")


def load_objective(args: argparse.Namespace, project: Project) -> Objective:
    return Objective.of(project, args.objective, args.period_cost, deadline(args))


def column_meanings(args: argparse.Namespace) -> dict[str, str]:
    meanings: dict[str, str] = {}
    for pair in args.column or ():
        title, _, meaning = (part.strip() for part in pair.rpartition("="))
        if not title or not meaning:
            raise InputError(
                f"--column takes TITLE=MEANING, such as Dauer=duration, not {quote(pair)}"
            )
        if meanings.setdefault(title, meaning) != meaning:
            raise InputError(f"--column gives {title} two meanings")
    return meanings


def unit_costs(args: argparse.Namespace) -> dict[str, str]:
    prices: dict[str, str] = {}
    for pair in args.unit_cost or ():
        name, _, price = pair.rpartition("=")
        if not name.strip():
            raise InputError(f"--unit-cost takes NAME=X, such as R1=3.50, not {quote(pair)}")
        if prices.setdefault(name.strip(), price) != price:
            raise InputError(f"--unit-cost gives {name} two prices")
    return prices


def deadline(args: argparse.Namespace) -> Moment | None:
    if args.deadline is None:
        return None
    if re.fullmatch(r"-?\d{1,18}(\.\d+)?", args.deadline.strip()):
        return exact(args.deadline.strip(), "deadline", MAX_PERIOD)
    if not looks_like_date(args.deadline):
        raise InputError(
            f"--deadline takes a period or a date like 2027-03-01, not {quote(args.deadline)}"
        )
    try:
        return parse_date(args.deadline)
    except InputError as error:
        raise error.within("--deadline") from None
