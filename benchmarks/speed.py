"""How fast the decoder and the command are: python -m benchmarks.speed PROJECT..."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any
from unittest.mock import patch

import numpy as np

from deap_vega import Project, read, solve
from deap_vega.evolution import tuned
from deap_vega.evolution.evaluation import decode_all
from deap_vega.kernels import breakout
from deap_vega.kernels.lists import random_list
from deap_vega.model import Objective
from deap_vega.problem.problem import Problem
from tests import reference

COMMAND = [sys.executable, "-m", "deap_vega.main"]


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return median(times)


def decoding(project: Project) -> tuple[float, float]:
    """Seconds for a random host, in a batch of the compiled decoder and in the plain one."""
    problem = Problem(project, Objective.of(project))
    genes = np.zeros((2000, 3, problem.size), np.int32)
    genes[:, 1] = np.random.default_rng(0).integers(problem.mode_counts, size=genes[:, 1].shape)
    for seed, host in enumerate(genes):
        random_list(problem.arrays, problem.scratch, host, seed)
    lists = [reference.listed(problem, order, modes) for order, modes, _ in genes[:20].tolist()]
    compiled = seconds(lambda: decode_all(problem, genes)) / len(genes)
    plain = seconds(lambda: [reference.serial_schedule(project, pairs) for pairs in lists])
    return compiled, plain / len(lists)


def compiled_share(project: Project) -> float:
    """The share of a 5 s run on one worker that is spent inside the tuned search's kernels."""
    inside = []

    def timing(module: Any, name: str) -> Any:
        kernel = vars(module)[name]

        def timed(*arguments: Any) -> Any:
            began = time.perf_counter()
            answer = kernel(*arguments)
            inside.append(time.perf_counter() - began)
            return answer

        return patch.object(module, name, timed)

    with timing(tuned, "breed_offspring"), timing(breakout, "shorten"):
        result = solve(project, algorithm="tuned", time_limit=5, workers=1)
    return sum(inside) / result.seconds


def command(*arguments: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        line = [*COMMAND, *arguments]
        return seconds(lambda: subprocess.run(line, cwd=folder, capture_output=True, check=True), 3)


def main(paths: list[str]) -> None:
    for path in paths:
        project = read(path)
        compiled, plain = decoding(project)
        print(
            f"{project.name}: compiled {compiled * 1e6:.1f} us, plain {plain * 1e6:.0f} us, "
            f"{plain / compiled:.0f} times; tuned is {compiled_share(project):.0%} compiled"
        )
    print(f"--help: {command('--help'):.2f} s; solve --help: {command('solve', '--help'):.2f} s")
    first = str(Path(paths[0]).resolve())
    for flags in (["--json"], [], ["--algorithm", "vega"]):
        over = command(first, "--time-limit", "2", *flags) - 2
        print(f"solve --time-limit 2 {' '.join(flags)}: ends {over:.2f} s after the limit")


if __name__ == "__main__":
    main(sys.argv[1:])
