"""How a virus's schema spreads through the hosts, with and without infection (section 2.5)."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from random import Random
from typing import Any

import numpy as np

from deap_vega.evolution.loop import coevolve
from deap_vega.evolution.parameters import Parameters
from deap_vega.evolution.toolboxes import host_toolbox, virus_toolbox
from deap_vega.evolution.types import WILDCARD, Host, Virus
from deap_vega.experiments.journal import Record
from deap_vega.experiments.study.design import Design
from deap_vega.model import Project


def carriers(virus: Virus, hosts: Sequence[Host]) -> int:
    """How many hosts have the virus's mode wherever it has no wildcard."""
    places = [j for j, entry in enumerate(virus) if entry is not WILDCARD]
    modes = np.array([host.modes for host in hosts])
    return int((modes[:, places] == [virus[j] for j in places]).all(axis=1).sum())


def spread(
    project: Project, hosts: list[Host], viruses: list[Virus], design: Design, seed: int
) -> Record:
    """The carriers of some viruses in each generation of twin runs from these hosts.

    A schema that every host carries already, an empty one above all, has nothing to show. The
    twins draw the same numbers for crossover and mutation. In one, the virus also infects.
    """
    followed = [virus for virus in viruses if carriers(virus, hosts) < len(hosts)]
    del followed[design.schema_viruses :]

    def follow(schemas: list[Virus], infecting: list[Virus]) -> list[list[int]]:
        twins = deepcopy(hosts)
        counts: list[list[int]] = [[] for _ in schemas]

        def count(_: Mapping[str, Any]) -> bool:
            for schema, series in zip(schemas, counts, strict=True):
                series.append(carriers(schema, twins))
            return False

        toolboxes = host_toolbox(project, rng=Random(seed)), _unchanging(Random(seed + 1))
        coevolve(twins, infecting, *toolboxes, generations=design.schema_generations, stop=count)
        return counts

    return {
        "without": follow(followed, []),
        "with": [follow([virus], [Virus(virus, virus.rate)])[0] for virus in followed],
    }


def _unchanging(rng: Random) -> Any:
    """The virus toolbox, but a virus keeps its entries and its rate, and never dies."""
    toolbox = virus_toolbox(Parameters(p_copy=0, p_cut=0), rng=rng)
    toolbox.register("age", _stay_young)
    return toolbox


def _stay_young(virus: Virus, before: Sequence[float], after: Sequence[float]) -> None:
    virus.fitness.values = (0.0,)
