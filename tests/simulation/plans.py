"""Schedules to simulate, and their samples in full."""

from dataclasses import replace

import numpy as np

from deap_vega.model import Objective
from deap_vega.model.uncertainty import Uncertainty
from deap_vega.problem.problem import Problem
from deap_vega.simulation.simulator import Simulator
from deap_vega.solver.solve import solve
from tests.real_plans import random_plan


def solved_plans(seeds, size, leads=True):
    for seed in seeds:
        project = random_plan(seed, size)
        project = project if leads else without_leads(project)
        result = solve(project, algorithm="tuned", schedules=60, seed=seed, workers=1)
        if result.schedule is not None:
            yield project, result.schedule


def without_leads(project):
    def lagged(part):
        return replace(part, predecessors=[replace(k, lag=abs(k.lag)) for k in part.predecessors])

    activities, phases = map(lagged, project.activities), map(lagged, project.phases)
    return replace(project, activities=activities, phases=phases)


class Trial:
    """Durations and times are in periods of the project's clock."""

    def __init__(self, project, schedule, **uncertainty):
        self.project, self.schedule = project, schedule
        problem = Problem(project, Objective.of(project))
        self.simulator = Simulator(problem, Uncertainty(**uncertainty))
        self.modes, starts = self.simulator.read(schedule)
        self.policy = self.simulator.policy(self.modes, starts)
        self.index, self._ticks = problem.index, problem.ticks.per_period

    def draw(self, samples, seed=0):
        ranges = self.simulator.durations
        shares = ranges.shares(np.random.default_rng(seed), samples)
        return ranges.at(shares, self.modes) / self._ticks

    def times(self, durations):
        return self.simulator.run(self.policy, durations * self._ticks) / self._ticks
