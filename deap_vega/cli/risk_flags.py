"""The flags that say how uncertain the durations are."""

import argparse
import re

from deap_vega.model import InputError
from deap_vega.model.modes import DISTRIBUTIONS
from deap_vega.model.uncertainty import DEFAULT_SAMPLES, Confidence, Uncertainty

_FLAGS = ("spread", "distribution", "correlation", "samples")


def add_risk_arguments(parser: argparse.ArgumentParser, confidence: bool = False) -> None:
    # Before Python 3.14, argparse takes the value in `--spread -10%,+30%` for a flag.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    add = parser.add_argument_group("uncertain durations").add_argument
    if confidence:
        add("--confidence", type=_percent, metavar="P", help="minimise this percentile, such as 80")
    add("--spread", metavar="LOW,HIGH", help="for durations without estimates, as -10%%,+30%%")
    add("--distribution", choices=DISTRIBUTIONS, help="default: each estimate's, or triangular")
    add("--correlation", type=float, metavar="R", help="between durations, 0 (default) to 1")
    add("--samples", type=int, metavar="N", help=f"for the figures (default: {DEFAULT_SAMPLES})")


def load_uncertainty(args: argparse.Namespace) -> Uncertainty:
    return Uncertainty(**{flag: getattr(args, flag) for flag in _given(args)})


def load_confidence(args: argparse.Namespace) -> Confidence | None:
    if args.confidence is not None:
        return Confidence(args.confidence, load_uncertainty(args))
    for flag in _given(args):
        raise InputError(f"--{flag} goes with --confidence, or with the command risk")
    return None


def _given(args: argparse.Namespace) -> list[str]:
    return [flag for flag in _FLAGS if getattr(args, flag) is not None]


def _percent(words: str) -> float:
    try:
        return float(words.removesuffix("%"))
    except ValueError:
        raise argparse.ArgumentTypeError(f"give a percentage such as 80, not {words!r}") from None
