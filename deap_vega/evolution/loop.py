"""The coevolution loop. It calls only what the two toolboxes register."""

import sys
from collections.abc import Callable, Mapping
from operator import sub
from typing import Any

from deap import tools

from deap_vega.evolution import batches
from deap_vega.evolution.batches import evaluate_invalid
from deap_vega.evolution.budget import Budget
from deap_vega.evolution.types import require_same_weights
from deap_vega.model import InputError
from deap_vega.model.values import whole

Record = Mapping[str, Any]


def coevolve(
    hosts: list[Any],
    viruses: list[Any],
    host_toolbox: Any,
    virus_toolbox: Any,
    *,
    generations: int | None = None,
    schedules: int | None = None,
    time_limit: float | None = None,
    stop: Callable[[Record], bool] | None = None,
    stats: Any = None,
    halloffame: Any = None,
    verbose: bool = False,
) -> tuple[list[Any], list[Any], Any]:
    """Evolve both lists in place, and return them with a DEAP Logbook.

    The first limit reached ends the run. `stop` is asked after each generation, with its record.
    The Logbook has the chapters `hosts` and `viruses`, and whatever `stats` compiles of the hosts.
    `verbose` prints it as it grows.
    """
    if generations is None and schedules is None and time_limit is None and stop is None:
        raise InputError("coevolve needs generations, schedules, time_limit or stop")
    _check(hosts, generations, schedules, time_limit)

    def finished(record: Record) -> bool:
        if halloffame is not None:
            halloffame.update([host for host in hosts if host.fitness.valid])
        return (stop is not None and stop(record)) or record["gen"] == generations

    budget = Budget(schedules, time_limit, generations=generations)
    logbook = evolve(hosts, viruses, host_toolbox, virus_toolbox, budget, finished, stats, verbose)
    return hosts, viruses, logbook


def _check(
    hosts: list[Any], generations: int | None, schedules: int | None, time_limit: float | None
) -> None:
    if not hosts:
        raise InputError("coevolve needs at least one host")
    require_same_weights(host.fitness.weights for host in hosts)
    for name, limit, least in (("generations", generations, 0), ("schedules", schedules, 1)):
        if limit is not None:
            whole(limit, name, sys.maxsize, least)
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"time_limit must be 0 or more seconds, not {time_limit}")


def evolve(
    hosts: list[Any],
    viruses: list[Any],
    host_toolbox: Any,
    virus_toolbox: Any,
    budget: Budget,
    finished: Callable[[Record], bool],
    stats: Any = None,
    verbose: bool = False,
) -> Any:
    breed = getattr(host_toolbox, "breed", batches.breed)
    infect = getattr(host_toolbox, "infect_all", batches.infect_all)
    logbook = tools.Logbook()
    evaluate_invalid(host_toolbox, hosts, budget)
    changes: list[float] = []
    while True:
        record = _record(len(logbook), hosts, viruses, changes, budget)
        if stats:
            record |= _statistics(stats, hosts, record)
        _log(logbook, record)
        if verbose:
            print(logbook.stream)
        if finished(record) or not budget.left:
            return logbook

        budget.generation += 1
        children = breed(host_toolbox, hosts, budget)
        children = evaluate_invalid(host_toolbox, children, budget)
        hosts[:] = host_toolbox.select(hosts + children, len(hosts))

        changes = []
        for index, virus in enumerate(viruses):
            places = virus_toolbox.expose(virus, len(hosts))
            before, after = infect(host_toolbox, virus_toolbox, virus, hosts, places, budget)
            changes += map(sub, after, before)
            virus_toolbox.age(virus, before, after)
            if virus.fitness.values[0] < 0:
                virus[:] = virus_toolbox.copy(virus, hosts[virus_toolbox.choose(places)])[0]
            else:
                virus[:] = virus_toolbox.cut(virus)[0]
            if virus.life < 0:
                viruses[index] = virus_toolbox.virus(virus_toolbox.choose(hosts))


def _record(
    generation: int, hosts: list[Any], viruses: list[Any], changes: list[float], budget: Budget
) -> dict[str, Any]:
    weighted = [host.fitness.wvalues[0] for host in hosts if host.fitness.wvalues]
    weight, count = hosts[0].fitness.weights[0], max(len(viruses), 1)
    return {
        "gen": generation,
        "schedules": budget.used,
        "seconds": budget.seconds,
        "hosts": {"best": max(weighted) / weight, "mean": sum(weighted) / len(weighted) / weight},
        "viruses": {
            "infections": len(changes),
            "improvements": sum(change < 0 for change in changes),
            "rate": sum(virus.rate for virus in viruses) / count,
            "length": sum(virus.length for virus in viruses) / count,
        },
    }


def _statistics(stats: Any, hosts: list[Any], record: Record) -> Record:
    compiled: Record = stats.compile([host for host in hosts if host.fitness.valid])
    if taken := sorted(compiled.keys() & record.keys()):
        raise InputError(f"the logbook has its own {taken[0]!r}: give that statistic another name")
    return compiled


def _log(logbook: Any, record: Record) -> None:
    """DEAP copies the common columns into each chapter, over the chapter's own, and prints them."""
    logbook.record(**record)
    logbook.header = list(record)
    for name, chapter in logbook.chapters.items():
        chapter[-1].update(record[name])
        chapter.header = list(record[name])
