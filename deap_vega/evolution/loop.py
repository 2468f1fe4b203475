"""The coevolution loop. It calls only what the two toolboxes register."""

from collections.abc import Callable, Mapping
from typing import Any

from deap import tools

from deap_vega.evolution.batches import breed, evaluate_invalid, infect_all
from deap_vega.evolution.budget import Budget
from deap_vega.evolution.types import WILDCARD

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
) -> tuple[list[Any], list[Any], Any]:
    """Evolve both lists in place, and return them with a DEAP Logbook.

    The first limit reached ends the run. `stop` is asked after each generation, with its record.
    The Logbook has the chapters `hosts` and `viruses`, and whatever `stats` compiles of the hosts.
    """
    if generations is None and schedules is None and time_limit is None and stop is None:
        raise ValueError("coevolve needs generations, schedules, time_limit or stop")

    def finished(record: Record) -> bool:
        if halloffame is not None:
            halloffame.update([host for host in hosts if host.fitness.valid])
        return (stop is not None and stop(record)) or record["gen"] == generations

    budget = Budget(schedules, time_limit)
    return (
        hosts,
        viruses,
        evolve(hosts, viruses, host_toolbox, virus_toolbox, budget, finished, stats),
    )


def evolve(
    hosts: list[Any],
    viruses: list[Any],
    host_toolbox: Any,
    virus_toolbox: Any,
    budget: Budget,
    finished: Callable[[Record], bool],
    stats: Any = None,
) -> Any:
    logbook = tools.Logbook()
    evaluate_invalid(host_toolbox, hosts, budget)
    changes: list[float] = []
    while True:
        record = _record(len(logbook), hosts, viruses, changes, budget, stats)
        logbook.record(**record)
        if finished(record) or not budget.left:
            logbook.header = list(record)
            return logbook

        children = getattr(host_toolbox, "breed", breed)(host_toolbox, hosts, budget)
        children = evaluate_invalid(host_toolbox, children, budget)
        hosts[:] = host_toolbox.select(hosts + children, len(hosts))

        changes = []
        for index, virus in enumerate(viruses):
            changes += _spread(virus, hosts, host_toolbox, virus_toolbox, budget)
            if virus.life < 0:
                viruses[index] = virus_toolbox.virus(virus_toolbox.choose(hosts))


def _spread(
    virus: Any, hosts: list[Any], host_toolbox: Any, virus_toolbox: Any, budget: Budget
) -> list[float]:
    """One virus's turn. Returns the change in fitness of each host that it infected."""
    places = virus_toolbox.expose(virus, len(hosts))
    exposed = [hosts[place] for place in places]
    infect = getattr(host_toolbox, "infect_all", infect_all)
    infected = infect(host_toolbox, virus_toolbox, virus, exposed, budget)
    infected = evaluate_invalid(host_toolbox, infected, budget)
    del places[len(infected) :]  # the budget ran out before these

    before, after = [_loss(hosts[place]) for place in places], [_loss(host) for host in infected]
    for place, host in zip(places, infected, strict=True):
        if host.fitness.wvalues > hosts[place].fitness.wvalues:
            hosts[place] = host
    virus_toolbox.age(virus, before, after)
    if virus.fitness.values[0] < 0:
        virus[:] = virus_toolbox.copy(virus, hosts[virus_toolbox.choose(places)])[0]
    else:
        virus[:] = virus_toolbox.cut(virus)[0]
    return [new - old for old, new in zip(before, after, strict=True)]


def _loss(host: Any) -> float:
    """The first objective, turned so that lower is better whatever the sign of its weight."""
    return float(-host.fitness.wvalues[0] / abs(host.fitness.weights[0]))


def _record(
    generation: int,
    hosts: list[Any],
    viruses: list[Any],
    changes: list[float],
    budget: Budget,
    stats: Any,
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
            "length": sum(len(virus) - virus.count(WILDCARD) for virus in viruses) / count,
        },
        **(stats.compile([host for host in hosts if host.fitness.valid]) if stats else {}),
    }
