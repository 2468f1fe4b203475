"""A project made ready for simulation: turns its schedules into policies, and runs them."""

from collections.abc import Sequence
from functools import cache
from itertools import accumulate
from math import inf

import numpy as np

from deap_vega.kernels import policy as tables
from deap_vega.kernels.arrays import Floats, Longs
from deap_vega.kernels.policy import FINISH, START, Policy, Rules, State
from deap_vega.kernels.real_time import to_work
from deap_vega.kernels.simulate import simulate
from deap_vega.model import Activity, Mode, Objective, Project, Schedule
from deap_vega.model.uncertainty import Uncertainty
from deap_vega.problem.problem import Problem
from deap_vega.problem.warm_up import make_ready
from deap_vega.simulation.durations import Durations
from deap_vega.simulation.limits import limits
from deap_vega.simulation.order import Events

_NO_TALLY = np.zeros((0, 2), np.int64)


class Simulator:
    """Times are ticks, and modes are numbered in one row."""

    def __init__(self, problem: Problem, uncertainty: Uncertainty) -> None:
        self.problem, self.uncertainty = problem, uncertainty
        self.durations, self.events = Durations(problem, uncertainty), Events(problem)
        self.limits = list(limits(problem))
        self._needs: list[list[tuple[int, int]]] = [[] for _ in self.durations.planned]
        for resource, limit in enumerate(self.limits):
            for mode, amount in limit.amounts.items():
                if self.durations.planned[mode] or self.durations.high[mode]:
                    self._needs[mode].append((resource, amount))
        pairs = zip(problem.activities, problem.modes, strict=True)
        self._calendars = np.array([self._calendar(a, mode) for a, own in pairs for mode in own])
        self.release = np.array(problem.release, float)
        for id, span in problem.project.fixed.items():
            self.release[problem.index[id]] = problem.ticks.of(span.resume)
        links = [link for own in self.events.incoming for link in own]
        self._rules = Rules(
            problem.arrays.calendars,
            problem.arrays.shifts,
            _firsts(self.events.incoming),
            _table([(source, edge.calendar) for source, edge in links], 2),
            np.array([edge.lag for _, edge in links], float),
            _firsts([limit.steps for limit in self.limits]),
            np.array([step for limit in self.limits for step in limit.steps], float).reshape(-1, 4),
        )

    def read(self, schedule: Schedule) -> tuple[Longs, Floats]:
        """A schedule's modes, and the times at which its remaining work begins."""
        problem = self.problem
        modes, starts = problem.arrays.first_mode[:-1].astype(np.int64), np.zeros(problem.size)
        spans = schedule.spans(problem.project)
        for placement, mode in schedule.modes(problem.project):
            j = problem.index[placement.id]
            modes[j] += problem.modes[j].index(mode)
            starts[j] = spans[placement.id].resume * problem.ticks.per_period
        return modes, starts

    def policy(self, modes: Longs, starts: Floats, columns: Longs | None = None) -> Policy:
        """`columns` say where a sample has each activity's duration; by default, in turn."""
        starts = np.where(self.events.fixed, self.release, starts)
        policy = self._unrehearsed(modes, starts)
        self.run(policy, self.durations.planned[None, modes])
        policy.times[:, tables.SCHEDULED] = -inf
        latest = self.run(policy, self.durations.high[None, modes])
        policy.latest[:] = latest[0, :, [START, FINISH]].T.ravel()
        if columns is not None:
            policy.activities[:-1, tables.COLUMN] = columns
        return policy

    def run(self, policy: Policy, durations: Floats, tally: Longs = _NO_TALLY) -> Floats:
        """The START, FINISH and DONE of each activity in each sample."""
        size, needs = self.problem.size, len(policy.needs)
        state = State(
            claims=np.zeros(needs, np.int64),
            ends=np.zeros(needs),
            claims_end=np.zeros(len(self.limits), np.int64),
            held=np.zeros(needs, np.int64),
            link_times=np.zeros(len(self._rules.lags)),
            bound=np.zeros(2 * size),
            blocker=np.zeros(size, np.int64),
            driving=np.zeros((size, 3), np.int64),
        )
        times = np.empty((len(durations), size, 3))
        simulate(self._rules, policy, state, durations, times, tally)
        return times

    def periods(self, times: Floats) -> Floats:
        """Times as the planner counts them: in working periods of the project's calendar."""
        p, work = self.problem.arrays, np.array(times, float, order="C")
        to_work(p.calendars, p.shifts, p.project_calendar, work.reshape(-1))
        periods: Floats = work / self.problem.ticks.per_period
        return periods

    def _unrehearsed(self, modes: Longs, starts: Floats) -> Policy:
        events, size, begins = self.events, self.problem.size, starts.tolist()
        needs, order = [self._needs[mode] for mode in modes.tolist()], events.order(begins)
        queue = [event // 2 for event in order if event % 2 == START]
        claims_from = events.claims_from(queue, begins, needs)
        handovers = events.handovers(queue, claims_from, needs)
        rows = _table([(*need, j) for j, own in enumerate(needs) for need in own], 3)
        settled = np.column_stack([np.arange(size), self._calendars[modes], events.fixed])
        firsts = np.column_stack([_firsts(needs), _firsts(handovers)])
        longest = np.where(self._may_be_held(rows, claims_from), inf, self.durations.high[modes])
        release = np.maximum(self.release, claims_from)
        counts = np.bincount(rows[:, tables.RESOURCE], minlength=len(self.limits))
        return Policy(
            np.array(order, np.int64),
            np.hstack([np.vstack([settled, [0, 0, 0]]), firsts]).astype(np.int64),
            np.column_stack([self.durations.planned[modes], longest, release, starts, claims_from]),
            rows,
            _table([handover for own in handovers for handover in own], 2),
            np.cumsum([0, *counts], dtype=np.int64),
            np.zeros(2 * size),
        )

    def _may_be_held(self, needs: Longs, claims_from: list[float]) -> Longs:
        """For each activity, whether anything but its own work can delay it once it has begun."""
        resources, owners = needs[:, tables.RESOURCE], needs[:, tables.OWNER]
        movable = ~np.array(self.events.fixed)[owners]
        falls = np.array([limit.falls for limit in self.limits], bool)
        falls[resources[movable & np.isfinite(claims_from)[owners]]] = True
        held = np.diff(self._rules.first_link)[FINISH::2]
        held[owners[movable & falls[resources]]] = True
        return held

    def _calendar(self, activity: Activity, mode: Mode) -> int:
        """A milestone that can take time after all takes it in the project's calendar."""
        clock = self.problem.project.clock
        own = clock.calendar_of(activity, mode)
        if not (activity.remaining(mode) or activity.progress) and self.uncertainty.points(mode)[2]:
            own = clock.project_calendar
        return self.problem.ticks.number(own)


def _firsts(lists: Sequence[Sequence[object]]) -> Longs:
    return np.fromiter(accumulate(map(len, lists), initial=0), np.int64)


def _table(rows: Sequence[tuple[int, ...]], columns: int) -> Longs:
    return np.array(rows, np.int64).reshape(-1, columns)


@cache
def warm_up_simulation(announce: bool = True) -> None:
    make_ready([simulate, to_work], _call_each, announce, what="the simulation")


def _call_each() -> None:
    project = Project([Activity("a", [Mode(1)])])
    simulator = Simulator(Problem(project, Objective.of(project)), Uncertainty())
    simulator.policy(np.arange(3), np.zeros(3))
    simulator.periods(np.zeros(1))
