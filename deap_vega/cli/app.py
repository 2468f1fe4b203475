"""Picks the subcommand, and turns every expected failure into a message and an exit code."""

import argparse
import io
import os
import sys
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path

from deap_vega.cli.exits import BAD_INPUT, INTERRUPTED, SCHEDULE, complain
from deap_vega.model import InputError
from deap_vega.version import __version__

# Each module offers `configure(parser)` and `run(args) -> exit code`, and imports heavy
# libraries only inside `run`, so that --help answers at once.
COMMANDS = {
    "solve": "find the best schedule (the default command)",
    "tradeoff": "find the least cost for each finish time",
    "risk": "simulate uncertain durations: how likely are the finish and the cost?",
    "check": "verify a schedule and name each violation",
    "resume": "continue a run from its checkpoint",
    "init": "write a starter workbook and the SCOOP launcher",
    "convert": "convert between workbook, JSON and benchmark files",
    "generate": "write a random project",
    "bench": "compare algorithms on a folder of projects",
    "reproduce": "run the study from the paper",
}


def build_parser(command: str | None) -> argparse.ArgumentParser:
    """The parser, with the flags of the one subcommand that is about to be used."""
    parser = argparse.ArgumentParser(
        prog="deap-vega",
        description="Choose the modes and start times that cost least or finish first.",
        epilog="With no arguments, the bundled example is solved.",
    )
    parser.add_argument("--version", action="version", version=f"deap-vega {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        sub = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name == command:
            module = import_module(f"deap_vega.cli.{name}")
            module.configure(sub)
            sub.set_defaults(run=module.run)
    return parser


def _run(args: argparse.Namespace) -> int:
    command: Callable[[], int] = partial(args.run, args)
    if getattr(args, "cluster", None) is None:
        return command()
    from deap_vega.parallel.cluster import run_on_cluster

    return run_on_cluster(args.cluster, Path(__file__).parents[1] / "main.py", command)


def main(argv: Sequence[str]) -> int:
    """Run one command line and return its exit code."""
    words = list(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name that the terminal cannot show is no fault
        sys.stdout.reconfigure(errors="backslashreplace")
    if not words or words[0] not in (*COMMANDS, "-h", "--help", "--version"):
        words.insert(0, "solve")
    try:
        args = build_parser(words[0]).parse_args(words)
        code = _run(args)
        sys.stdout.flush()
    except SystemExit as stop:  # argparse has already printed the help or the fault
        return int(stop.code or 0)
    except InputError as error:
        complain(*error.faults)
        return BAD_INPUT
    except BrokenPipeError:  # the reader, such as `head`, has all that it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return SCHEDULE
    except OSError as error:
        complain(f"{error.filename}: {error.strerror}" if error.filename else str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        complain("interrupted")
        return INTERRUPTED
    return code
