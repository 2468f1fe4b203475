"""The whole problem as a CP-SAT model."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model

from deap_vega.exact.bounds import least
from deap_vega.exact.modes import add_modes, picked, total
from deap_vega.exact.working_time import TooLarge, WorkingTime
from deap_vega.kernels.arrays import FROM_START, TO_FINISH, Ints, Longs
from deap_vega.problem.network import Edge
from deap_vega.problem.problem import Problem, Solution

SAFE_SUM = 2**61  # CP-SAT refuses a constraint that could overflow 64 bits


def latest_makespan(problem: Problem, most: int) -> int:
    """No schedule that finishes later keeps the deadline and has a value of at most `most`."""
    p = problem.arrays
    if not p.period_cost:
        return min(p.horizon, p.deadline)
    rest = int(least(problem, p.cost).sum()) + problem.late_value(*problem.earliest)
    return min(p.horizon, p.deadline, problem.calendar.start_of((most - rest) // p.period_cost))


class ScheduleModel(cp_model.CpModel):
    """The schedules that finish between `soonest` and `latest`, with a value of at most `most`."""

    def __init__(self, problem: Problem, soonest: int, latest: int, most: int) -> None:
        super().__init__()
        p = problem.arrays
        self.problem, self.latest = problem, latest
        self.picks = add_modes(self, problem, range(len(p.budget)))
        self.makespan = self.new_int_var(soonest, latest, "")
        self.starts = [self.new_int_var(start, latest, "") for start in problem.earliest[0]]
        self.ends = [self.new_int_var(end, latest, "") for end in problem.earliest[1]]
        self._time = WorkingTime(self, problem.ticks.calendars, latest)
        periods = self._time.worked(p.project_calendar, self.makespan)
        self.value = total(self.picks, p.cost) + p.period_cost * periods + self._lateness(most)
        self.minimize(self.value)

    def build(self, halted: Callable[[], bool]) -> bool:
        """Add the constraints. False if halted first: on a large project this takes seconds."""
        problem, intervals = self.problem, []
        for j in range(problem.size):
            if halted():
                return False
            intervals.append(self.new_interval_var(self.starts[j], self._size(j), self.ends[j], ""))
            if problem.due[j] < self.latest:
                self.add(self.ends[j] <= problem.due[j])
            if problem.activities[j].fixed:
                self.add(self.starts[j] == problem.release[j])
        for edge in problem.edges:
            self._add_link(edge)
        for j in problem.finishers:
            self.add(self.makespan >= self.ends[j])
        return all(
            self._add_renewable(k, work, intervals, halted) for k, work in enumerate(problem.work.T)
        )

    def solution(self, values: list[int]) -> Solution:
        starts = np.array([values[start.index] for start in self.starts], np.int32)
        return self.problem.solution(picked(self.problem, values), starts)

    def _lateness(self, most: int) -> cp_model.LinearExpr | int:
        problem, greatest = self.problem, self.problem.arrays.ceiling
        terms = []
        for j, on_start, limit, weight, price in problem.prices.targets:
            variable = (self.starts if on_start else self.ends)[j]
            calendar = problem.arrays.project_calendar if price else 0
            time = self._time.worked(calendar, variable)
            limit = problem.ticks.calendars[calendar].worked(limit)
            rate = price or weight * problem.prices.late
            longest = min(max(self.latest - limit, 0), most // rate)
            greatest += rate * longest
            if greatest > SAFE_SUM:
                raise TooLarge
            late = self.new_int_var(0, longest, "")
            self.add(late >= time - limit)
            terms += [rate * late] if longest else []
        return sum(terms)

    def _size(self, j: int) -> cp_model.IntVar | int:
        """The time from an activity's start to its finish, pauses included."""
        lengths, start, end = self.problem.lengths[j], self.starts[j], self.ends[j]
        if not any(length.calendar for length in lengths):
            return self._chosen(j, self.problem.arrays.duration)
        size = self.new_int_var(min(min(lengths).ticks, self.latest), self.latest, "")
        for pick, (ticks, calendar) in zip(self._picks(j), lengths, strict=True):
            worked = self._time.worked(calendar, end) - self._time.worked(calendar, start)
            self.add(worked == ticks).only_enforce_if(pick)
            for tick in (start, end - 1) if calendar else ():
                working = self._time.working(calendar)
                self.add_linear_expression_in_domain(tick, working).only_enforce_if(pick)
        return size

    def _add_link(self, edge: Edge) -> None:
        worked, lengths = self._time.worked, self.problem.lengths[edge.after]
        source = (self.starts if edge.kind & FROM_START else self.ends)[edge.before]
        target = (self.ends if edge.kind & TO_FINISH else self.starts)[edge.after]
        if edge.kind & TO_FINISH and any(length.calendar for length in lengths):
            # The lag may run on into the pause after the finish.
            finish, target = target, self.new_int_var(0, self._time.top, "")
            for pick, (_, calendar) in zip(self._picks(edge.after), lengths, strict=True):
                self.add(worked(calendar, finish) >= worked(calendar, target)).only_enforce_if(pick)
        # A lead, or a wait for a calendar, ends where a working tick begins.
        lead = int(edge.lag < 0 or (edge.lag == 0 and edge.calendar > 0))
        needed = worked(edge.calendar, source) + edge.lag + lead
        self.add(worked(edge.calendar, target, lead) >= needed)

    def _add_renewable(
        self, k: int, work: Longs, intervals: list[cp_model.IntervalVar], halted: Callable[[], bool]
    ) -> bool:
        p, limit = self.problem.arrays, self.problem.renewables[k]
        peak = limit.peak
        users, demands = [], []
        for j in np.flatnonzero(np.maximum.reduceat(p.demand[:, k], p.first_mode[:-1])).tolist():
            if halted():
                return False
            users.append(intervals[j])
            demands.append(self._chosen(j, p.demand[:, k]))
        for (first, capacity), (end, _) in pairwise([*limit.steps, (p.horizon, 0)]):
            if capacity < peak and first < end:  # a lower capacity is a booking of the difference
                users.append(self.new_fixed_size_interval_var(first, end - first, ""))
                demands.append(peak - capacity)
        self.add_cumulative(users, demands, peak)
        # Redundant, but it ties the modes to the makespan, which lifts the bound a long way.
        if sum(work.tolist()) + peak * self.latest < SAFE_SUM:
            self.add(total(self.picks, work) <= peak * self.makespan)
        return True

    def _chosen(self, activity: int, table: Ints) -> cp_model.IntVar | int:
        """The entry of a per-mode table that the activity's mode selects."""
        first, last = self.problem.arrays.first_mode[activity : activity + 2].tolist()
        picks, values = self.picks[first:last], table[first:last].tolist()
        if len(set(values)) == 1:
            return int(values[0])
        variable = self.new_int_var_from_domain(cp_model.Domain.from_values(values), "")
        self.add(variable == total(picks, table[first:last]))
        for pick, value in zip(picks, values, strict=True):
            self.add(variable == value).only_enforce_if(pick)
        return variable

    def _picks(self, activity: int) -> list[cp_model.IntVar]:
        first, last = self.problem.arrays.first_mode[activity : activity + 2].tolist()
        return self.picks[first:last]
