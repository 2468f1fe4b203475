"""The tuned toolboxes against the paper's, on a fitness that neither was made for.

    python -m benchmarks.net_present_value [CPU SECONDS FOR EACH RUN]

The paper's run with two population sizes, and the better result counts.
"""

import sys
import time
from functools import partial
from random import Random
from statistics import fmean
from typing import Any

from deap import base, creator

import deap_vega as dv

DISCOUNT = 0.999  # for each period
creator.create("Worth", base.Fitness, weights=(1.0,))


def net_present_value(host: dv.Host, toolbox: Any, project: dv.Project) -> tuple[float]:
    """Each activity is paid for as it starts. At the finish, the client pays the greatest cost."""
    schedule = toolbox.decode(host)
    if violations := dv.check(project, schedule):
        return (-1e9 * len(violations),)
    spent = sum(
        float(project.mode_cost(mode)) * DISCOUNT**placement.start
        for placement, mode in schedule.modes(project)
    )
    return (float(project.greatest_cost) * DISCOUNT**schedule.makespan - spent,)


def best(project: dv.Project, algorithm: str, hosts: int, viruses: int, seconds: float) -> float:
    """The time includes the making of the toolboxes, with the tuned ones' linear program."""
    until = time.process_time() + seconds
    toolbox, for_viruses = dv.toolboxes(
        project, "cost", algorithm, fitness=creator.Worth, rng=Random(1)
    )
    toolbox.register("evaluate", partial(net_present_value, toolbox=toolbox, project=project))
    population = toolbox.population(hosts)
    infectious = for_viruses.population(population, viruses)
    dv.coevolve(
        population, infectious, toolbox, for_viruses, stop=lambda _: time.process_time() >= until
    )
    return float(max(host.fitness.values[0] for host in population))


def main(seconds: float) -> None:
    dv.toolboxes(dv.generate(5))  # loads the compiled code
    gains = []
    print("activities      paper      tuned    gain")
    for size in range(10, 101, 10):
        project = dv.generate(size, seed=size)
        paper = max(best(project, "vega", n, n // 10, seconds) for n in (30, 100))
        tuned = best(project, "tuned", 30, 2, seconds)
        gains.append((tuned - paper) / abs(paper))
        print(f"{size:10} {paper:10,.0f} {tuned:10,.0f} {gains[-1]:7.1%}", flush=True)
    won, lost = sum(gain > 0 for gain in gains), sum(gain < 0 for gain in gains)
    print(f"tuned is better on {won}, worse on {lost}; mean gain {fmean(gains):.1%}")


if __name__ == "__main__":
    main(float(sys.argv[1]) if sys.argv[1:] else 5.0)
