"""The study's measurements. Each is a task of its own, which any worker can do."""

import operator
import time
from collections.abc import Mapping
from dataclasses import asdict
from functools import lru_cache, partial
from pathlib import Path
from random import Random
from statistics import fmean
from typing import Any

from deap_vega.evolution.batches import no_children
from deap_vega.evolution.loop import coevolve
from deap_vega.evolution.parameters import Parameters
from deap_vega.evolution.toolboxes import host_toolbox, virus_toolbox
from deap_vega.experiments.generator import generate
from deap_vega.experiments.journal import Record, Tally, open_journal
from deap_vega.experiments.study.design import ALGORITHMS, GRID, HOSTS, VIRUSES, Design, Instance
from deap_vega.experiments.study.schema import spread
from deap_vega.model import Project
from deap_vega.parallel.pool import Pool
from deap_vega.problem.warm_up import warm_up
from deap_vega.solver.solve import solve


def complete(design: Design, folder: Path, pool: Pool, tally: Tally) -> dict[str, Record]:
    """Do the trials that the folder does not hold yet, and return all records by their keys."""
    with open_journal(folder, {"experiment": "study"} | asdict(design)) as journal:
        journal.complete(operator.call, _trials(design), pool, tally)
    return journal.records


def key(instance: Instance, *trial: object) -> str:
    return " ".join(map(str, (*instance, *trial)))


def _trials(design: Design) -> dict[str, partial[Record]]:
    """Every task by its key. Like ones are neighbours, so that workers finish together."""
    kinds: dict[tuple[object, ...], partial[Record]] = {("optimum",): partial(_optimum)}
    kinds |= {(name,): partial(_trace, algorithm=name) for name in ALGORITHMS}
    kinds[("schema",)] = partial(_schema)
    kinds |= {cell: partial(_cell, viruses=cell[0], cap=cell[1]) for cell in GRID}
    return {
        key(instance, *name): partial(trial, design, instance)
        for name, trial in kinds.items()
        for instance in design.instances
    }


@lru_cache(maxsize=128)
def _project(instance: Instance) -> Project:
    return generate(instance.activities, seed=instance.seed)


def _optimum(design: Design, instance: Instance) -> Record:
    project = _project(instance)
    result = solve(project, time_limit=design.proof_seconds, workers=1)
    return {
        "bound": float(result.lower_bound or 0),
        "proven": result.status == "optimal",
        "greatest_cost": float(project.greatest_cost),
    }


def _trace(design: Design, instance: Instance, algorithm: str) -> Record:
    """Generation, evaluations, CPU seconds and best fitness: at each gain, and at the two limits.

    The run goes on until it has had both the generations and the evaluations of GA.
    """
    warm_up()
    steps: list[list[float]] = []

    def note(record: Mapping[str, Any]) -> bool:
        best, left = record["hosts"]["best"], design.generations - record["gen"]
        over: bool = left <= 0 and record["schedules"] >= design.evaluations
        if not steps or best < steps[-1][-1] or left == 0 or over:
            seconds = round(time.thread_time() - began, 4)
            steps.append([record["gen"], record["schedules"], seconds, best])
        return over

    _project(instance)
    began = time.thread_time()  # not the clock, which other programs on the machine would skew
    populations = _start(instance, 0 if algorithm == "ga" else VIRUSES, Parameters())
    if algorithm == "ve":
        populations[2].register("breed", no_children)
    coevolve(*populations, stop=note)
    return {"steps": steps}


def _cell(design: Design, instance: Instance, viruses: int, cap: float) -> Record:
    populations = _start(instance, viruses, Parameters(p_maxinfect=cap))
    *_, logbook = coevolve(*populations, generations=design.grid_generations)
    return {
        "best": logbook.chapters["hosts"][-1]["best"],
        "evaluations": logbook[-1]["schedules"],
        "rate": round(fmean(logbook.chapters["viruses"].select("rate")), 4),
    }


def _schema(design: Design, instance: Instance) -> Record:
    populations = _start(instance, VIRUSES, Parameters())
    hosts, viruses, _ = coevolve(*populations, generations=design.schema_start)
    return spread(_project(instance), hosts, viruses, design, instance.seed)


def _start(
    instance: Instance, viruses: int, parameters: Parameters
) -> tuple[list[Any], list[Any], Any, Any]:
    rng = Random(instance.seed)
    for_hosts = host_toolbox(_project(instance), parameters=parameters, rng=rng)
    for_viruses = virus_toolbox(parameters, rng=rng)
    hosts = for_hosts.population(HOSTS)
    return hosts, for_viruses.population(hosts, viruses), for_hosts, for_viruses
