"""The simulation's speed, what a second SCOOP worker gains, and what a confidence is worth.

python -m benchmarks.risk speed
python -m benchmarks.risk scoop    # on an idle machine with two cores or more
python -m benchmarks.risk quality
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from statistics import median

import deap_vega as dv
import deap_vega.main
from deap_vega.experiments.estimates import estimate
from tests.simulation.plans import Trial
from tests.simulation.reference import Reference

SPREAD = "-10%,+30%"
SAMPLES = 10_000
REFERENCE_SAMPLES = 10
PROJECTS = 20
JUDGING_SEED = 1_000_000  # no search has it


def cpu_seconds(work: Callable[[], object]) -> float:
    began = time.process_time()
    work()
    return time.process_time() - began


def speed() -> None:
    project = dv.generate(100, seed=1)
    schedule = dv.solve(project, "makespan", algorithm="tuned", schedules=5000, workers=1).schedule
    trial = Trial(project, schedule, spread=SPREAD)
    draws = [{id: own[j] for id, j in trial.index.items()} for own in trial.draw(REFERENCE_SAMPLES)]
    plain = cpu_seconds(lambda: list(map(Reference(trial).run, draws))) / REFERENCE_SAMPLES
    print(f"The plain reference: {1000 * plain:.1f} ms a sample")
    for name, more in (
        ("triangular", {}),
        ("PERT, correlated", {"distribution": "pert", "correlation": 0.5}),
    ):
        given = {"start_from": schedule, "spread": SPREAD, "samples": SAMPLES, "workers": 1} | more
        seconds = median(cpu_seconds(lambda g=given: dv.risk(project, **g)) for _ in range(5))
        print(
            f"{name}: {SAMPLES:,} samples in {seconds:.2f} s of one core (1 s), "
            f"{plain * SAMPLES / seconds:,.0f} times the reference (100)"
        )


def scoop(seconds: float = 8, repeats: int = 2) -> None:
    """The whole search is timed, with its opening, which is on one core."""
    rates: dict[int, list[float]] = {1: [], 2: []}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "project.json")
        dv.write(gambling_project(100, 1), path)
        solve = [deap_vega.main.__file__, "solve", str(path), "--objective=makespan", "--json"]
        solve += ["--confidence=80", f"--time-limit={seconds}"]
        for workers in [1, 2] * repeats:  # interleaved, so that a slow spell touches both alike
            launch = ["-m", "scoop", "--quiet", "--hosts", "127.0.0.1", "-n", str(workers)]
            result = json.loads(subprocess.check_output([sys.executable, *launch, *solve]))
            rates[workers].append(result["schedules"] / result["seconds"])
    one, two = median(rates[1]), median(rates[2])
    print(f"{one:,.0f} passes a second on one, {two:,.0f} on two: {two / one:.2f}x (1.8x)")


def gambling_project(activities: int, seed: int) -> dv.Project:
    """The quickest mode can overrun by 200%, the second by 50%, and the slowest by 10%."""

    def estimated(activity: dv.Activity) -> dv.Activity:
        quickest_first = sorted(activity.modes, key=lambda mode: mode.duration)
        overruns = zip(quickest_first, (2, Fraction(1, 2), Fraction(1, 10)), strict=True)
        modes = (
            replace(m, estimate=dv.Estimate(0.9 * m.duration, m.duration, (1 + over) * m.duration))
            for m, over in overruns
        )
        return replace(activity, modes=modes)

    project = dv.generate(activities, seed=seed)
    return replace(project, activities=map(estimated, project.activities))


def quality(activities: int = 15, schedules: int = 4_000) -> None:
    """The opening is the search cut short: the best of three plans for fixed durations."""
    gains: dict[str, list[float]] = {"opening": [], "search": []}
    proven, optimism = 0, []
    print("seed  planned: optimum  search  P80: optimum  opening   search")
    for seed in range(PROJECTS):
        project = gambling_project(activities, seed)
        solve = partial(dv.solve, project, "makespan", workers=1)
        optimum = solve(algorithm="cp-sat", time_limit=60)
        opening, found = (solve(confidence=80, schedules=count) for count in (4, schedules))
        before, first, after = (
            dv.risk(project, start_from=result, seed=JUDGING_SEED, workers=1).p80
            for result in (optimum, opening, found)
        )
        proven += optimum.status == "optimal"
        gains["opening"].append(100 * (1 - first / before))
        gains["search"].append(100 * (1 - after / before))
        optimism.append(100 * (1 - found.fitness[0] / after))
        print(
            f"{seed:4}{optimum.makespan:18}{found.makespan:8}{before:14.2f}{first:9.2f}{after:9.2f}"
        )
    for name, own in gains.items():
        wins, losses = sum(gain > 0 for gain in own), sum(gain < 0 for gain in own)
        print(f"{name}: P80 is {estimate(own).text()}% lower (95%), {wins} wins, {losses} losses")
    print(f"{proven} of {PROJECTS} optima are proven")
    print(f"The search's own samples flatter its P80 by {estimate(optimism).text()}%")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (speed, scoop, quality)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("part", choices=parts)
    parts[parser.parse_args().part]()
