"""How much a second worker gains, locally and under SCOOP, and what a task costs SCOOP.

Run it on an idle machine with two cores or more: python -m benchmarks.scaling
"""

import argparse
import json
import os
import pickle
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from statistics import median
from typing import Any

import deap_vega
from deap_vega.experiments.generator import generate
from deap_vega.islands import archipelago
from deap_vega.islands.epochs import Epoch
from deap_vega.parallel.launch import join_scoop
from deap_vega.parallel.watchdog import under_scoop
from deap_vega.parallel.workers import open_pool
from deap_vega.problem.warm_up import warm_up

PROJECT = generate(100, seed=1)
HOSTS = 100
TASKS = 1000

if under_scoop():
    join_scoop(lambda: warm_up(announce=False))  # as deap_vega.main does


def schedules_per_second(seconds: float, workers: int | None) -> float:
    result = deap_vega.solve(
        PROJECT, "makespan", algorithm="tuned", time_limit=seconds, workers=workers
    )
    return result.schedules / result.seconds


def costly_fitness(host: deap_vega.Host) -> tuple[float]:
    until = time.thread_time() + 0.005
    while time.thread_time() < until:
        pass
    return (sum(host),)


def evaluations_per_second() -> float:
    toolbox = deap_vega.host_toolbox(PROJECT)
    toolbox.register("map", deap_vega.batched_map)
    toolbox.register("evaluate", costly_fitness)
    hosts, began = toolbox.population(HOSTS), time.perf_counter()
    return len(list(toolbox.map(toolbox.evaluate, hosts))) / (time.perf_counter() - began)


def full_epoch(seconds: float) -> dict[str, Any]:
    """An epoch of the largest island: its task, its answer and how long it took."""
    seen, run_epoch = [], archipelago.run_epoch

    def timed(epoch: Epoch) -> Any:
        began, answer = time.perf_counter(), run_epoch(epoch)
        seen.append({"task": epoch, "answer": answer, "seconds": time.perf_counter() - began})
        return answer

    archipelago.run_epoch = timed
    deap_vega.solve(PROJECT, "makespan", algorithm="tuned", time_limit=seconds, islands=1)
    archipelago.run_epoch = run_epoch
    return max(seen, key=lambda epoch: len(epoch["task"].island.genes))


def launcher_seconds() -> float:
    """The processor time of SCOOP's launcher, which is the broker's. Linux only."""

    def status(pid: object) -> list[str]:
        with open(f"/proc/{pid}/stat") as file:
            return file.read().rpartition(")")[2].split()

    return sum(map(int, status(status(os.getppid())[1])[11:13])) / os.sysconf("SC_CLK_TCK")


def task_costs(seconds: float) -> dict[str, float]:
    """Send a real epoch's task many times to a worker that only sends its answer back."""
    from deap_vega.parallel import scoop_link

    epoch = full_epoch(seconds)
    task, answer = pickle.dumps(epoch["task"]), pickle.dumps(epoch["answer"])
    with open_pool() as pool:
        shared = pool.share(answer)
    origin, broker = time.process_time(), launcher_seconds()
    for _ in range(TASKS):
        scoop_link.finished([scoop_link.send(answer_with, shared, epoch["task"])], 10)
    return {
        "recipe kB": len(pickle.dumps(epoch["task"].recipe.value)) / 1000,
        "task kB": len(task) / 1000,
        "answer kB": len(answer) / 1000,
        "epoch ms": epoch["seconds"] * 1000,
        "origin ms a task": (time.process_time() - origin) / TASKS * 1000,
        "broker ms a task": (launcher_seconds() - broker) / TASKS * 1000,
    }


def answer_with(answer: Any, _: Epoch) -> Any:
    return pickle.loads(answer.value)


def in_this_launch(seconds: float) -> dict[str, float]:
    """What one launch of SCOOP measures."""
    adopt, spent = archipelago.Archipelago.adopt, []

    def timed(self: archipelago.Archipelago, outcomes: Any) -> None:
        began = time.perf_counter()
        adopt(self, outcomes)
        spent.append((time.perf_counter() - began) / len(outcomes))

    archipelago.Archipelago.adopt = timed  # type: ignore[method-assign]
    with open_pool() as pool:
        size = pool.size
    figures = {
        f"tuned, SCOOP {size}": schedules_per_second(seconds, None),
        f"fitness, SCOOP {size}": evaluations_per_second(),
    }
    if size > 1:
        figures["origin ms to adopt an island"] = median(spent) * 1000
        figures |= task_costs(seconds)
    return figures


def launch(workers: int, seconds: float) -> dict[str, float]:
    scoop = [sys.executable, "-m", "scoop", "--quiet", "--hosts", "127.0.0.1", "-n", str(workers)]
    figures: dict[str, float] = json.loads(
        subprocess.check_output([*scoop, __file__, f"--seconds={seconds}"])
    )
    return figures


def local(workers: int, seconds: float) -> dict[str, float]:
    return {f"tuned, local {workers}": schedules_per_second(seconds, workers)}


def report(figures: dict[str, float]) -> None:
    for name, target in (("tuned, local", 1.8), ("tuned, SCOOP", 1.8), ("fitness, SCOOP", 1.7)):
        one, two = figures.pop(f"{name} 1"), figures.pop(f"{name} 2")
        print(f"{name:15}{one:10,.0f}/s on one{two:10,.0f}/s on two: {two / one:.2f}x ({target}x)")
    for name, value in figures.items():
        print(f"{name:30}{value:8.2f}")
    serial = sum(value for name, value in figures.items() if name.startswith(("origin", "broker")))
    print(f"Workers at which a tenth of the time is lost: {figures['epoch ms'] / 9 / serial:.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=3, help="of each search (%(default)s)")
    parser.add_argument("--repeats", type=int, default=3, help="default: %(default)s")
    args = parser.parse_args()
    if under_scoop():
        print(json.dumps(in_this_launch(args.seconds)))
        return
    trials: list[Callable[[float], dict[str, float]]]
    trials = [partial(way, workers) for way in (local, launch) for workers in (1, 2)]
    samples = defaultdict(list)
    for trial in trials * args.repeats:  # interleaved, so that a slow spell touches all alike
        for name, value in trial(args.seconds).items():
            samples[name].append(value)
    report({name: median(values) for name, values in samples.items()})


if __name__ == "__main__":
    main()
