"""A user's own toolboxes on the islands."""

import random
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from deap_vega.evolution.evaluation import decode_all
from deap_vega.evolution.host_toolbox import HostToolbox, keeps_objective, origin_of, untouched
from deap_vega.evolution.types import Host
from deap_vega.model import InputError, check

_GUESSED_SECONDS = 1e-5  # of an evaluation in Python, for each activity


class Custom:
    """Both toolboxes, and what the solver has to know about them.

    They may hold any Python code, so islands run in processes and not in threads.
    """

    def __init__(self, toolboxes: Any, timed: bool) -> None:
        """Only a `timed` run may be sized by how long an evaluation takes."""
        pair = toolboxes if isinstance(toolboxes, tuple | list) else ()
        if len(pair) != 2 or not isinstance(pair[0], HostToolbox):
            raise InputError("toolboxes is a host toolbox and a virus toolbox, as from toolboxes()")
        self.hosts, self.viruses = pair
        origin = origin_of(self.hosts)
        self.problem, self.algorithm = origin.problem, origin.algorithm
        with self.seeded("sample"):
            sample = _storable(self.hosts.population(2)[0])
            self.host_type, self.fitness_type = type(sample), type(sample.fitness)
            self.own_fitness = not (
                keeps_objective(self.hosts)
                and untouched(self.hosts, "decode")
                and self.fitness_type.weights == origin.fitness.weights
            )
            fused = origin.breeder and origin.breeder.fuses(self.hosts, [sample])
            self.evaluation_seconds = None if fused else self._evaluation_seconds(sample, timed)

    @contextmanager
    def seeded(self, seed: str) -> Iterator[None]:
        """Operators may draw from their own generator, `random` or NumPy's. All are put back."""
        origin = origin_of(self.hosts)
        virus_rng = getattr(self.viruses.choose, "keywords", {}).get("rng")
        own = {id(rng): rng for rng in (origin.rng, virus_rng) if type(rng) is random.Random}
        generators: list[Any] = [random, *own.values()]
        states, numpy_state = [rng.getstate() for rng in generators], np.random.get_state()
        for number, rng in enumerate(generators):
            rng.seed(f"{seed}/{number}")
        np.random.seed(random.getrandbits(32))
        try:
            yield
        finally:
            np.random.set_state(numpy_state)
            for rng, state in zip(generators, states, strict=True):
                rng.setstate(state)
            if origin.breeder:
                origin.breeder.pace = None

    def best_of(self, hosts: list[Host], best: Host | None) -> Host | None:
        """The fittest host whose schedule holds, or `best` if none is fitter than that."""
        least = best.fitness.wvalues if best is not None else ()
        fitter = [host for host in hosts if host.fitness.wvalues > least]
        fitter.sort(key=lambda host: host.fitness.wvalues, reverse=True)
        return next((host for host in fitter if self._holds(host)), best)

    def _holds(self, host: Host) -> bool:
        problem = self.problem
        if untouched(self.hosts, "decode"):
            return problem.is_feasible(decode_all(problem, np.array(host.genes, ndmin=3)).item())
        return not check(problem.project, self.hosts.decode(host), problem.goal.limit)

    def _evaluation_seconds(self, sample: Host, timed: bool) -> float:
        if not timed:
            return _GUESSED_SECONDS * self.problem.size
        self.hosts.evaluate(sample)  # the first may load or compile something
        began = time.perf_counter()
        self.hosts.evaluate(sample)
        return time.perf_counter() - began


def _storable(host: Any) -> Host:
    if not isinstance(getattr(host, "genes", None), np.ndarray) or len(vars(host)) > 2:
        raise InputError(
            "islands keep only a host's activity list, modes and fitness; "
            "for hosts that hold anything else, use coevolve"
        )
    sample: Host = host
    return sample
