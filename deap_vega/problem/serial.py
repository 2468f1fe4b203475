"""Single passes over a schedule in Python, so that the exact solver needs no compiled kernel."""

from bisect import bisect_right

import numpy as np

from deap_vega.kernels.arrays import NEVER, Ints
from deap_vega.problem.problem import Problem, Solution


class _Profile:
    def __init__(self, steps: list[tuple[int, int]]) -> None:
        self.times = [*(time for time, _ in steps), NEVER]
        self.free = [units for _, units in steps]

    def full_until(self, amount: int, start: int, finish: int) -> int:
        rows = range(bisect_right(self.times, start) - 1, bisect_right(self.times, finish - 1))
        return max((self.times[i + 1] for i in rows if self.free[i] < amount), default=start)

    def occupy(self, amount: int, start: int, finish: int) -> None:
        for row in range(self._split(start), self._split(finish)):
            self.free[row] -= amount

    def _split(self, time: int) -> int:
        row = bisect_right(self.times, time) - 1
        if self.times[row] < time:
            self.times.insert(row + 1, time)
            self.free.insert(row + 1, self.free[row])
        return row + (self.times[row] < time)


class _Pass:
    def __init__(self, problem: Problem, modes: Ints) -> None:
        self.problem, self.modes = problem, modes
        self.starts, self.finishes = [0] * problem.size, [0] * problem.size
        profiles = [_Profile(limit.steps) for limit in problem.renewables]
        demands = problem.arrays.demand[problem.arrays.first_mode[:-1] + modes]
        self._needs = [[(profiles[k], int(own[k])) for k in np.flatnonzero(own)] for own in demands]

    def place_earliest(self, j: int) -> bool:
        """False if it would pass a hard limit."""
        problem, length = self.problem, self.problem.lengths[j][self.modes[j]]
        bounds = problem.link_bounds(j, self.starts, self.finishes)
        start, finish = problem.earliest_span(length, *bounds)
        while finish <= min(problem.due[j], problem.arrays.deadline, problem.arrays.horizon):
            free = max(
                (own.full_until(n, start, finish) for own, n in self._needs[j]), default=start
            )
            if free == start:
                self.starts[j], self.finishes[j] = start, finish
                self.book(j)
                return True
            start, finish = problem.earliest_span(length, free)
        return False

    def book(self, j: int, sign: int = 1) -> None:
        for profile, amount in self._needs[j]:
            profile.occupy(sign * amount, self.starts[j], self.finishes[j])

    def solution(self) -> Solution:
        return self.problem.solution(self.modes, np.array(self.starts, np.int32))


def serial_solution(problem: Problem, order: list[int], modes: Ints) -> Solution | None:
    """Each in turn takes its earliest start. None if that breaks a budget or a hard time limit."""
    p, one = problem.arrays, _Pass(problem, modes)
    affordable = (p.use[p.first_mode[:-1] + modes].sum(axis=0) <= p.budget).all()
    return one.solution() if affordable and all(map(one.place_earliest, order)) else None


def left_justified(problem: Problem, solution: Solution) -> Solution:
    """CP-SAT leaves an activity with slack anywhere in it. Planners expect the earliest start.

    Each moves while the others stay booked, so none can become later.
    """
    one = _Pass(problem, solution.modes)
    one.starts, one.finishes = (
        solution.starts.tolist(),
        problem.finishes(one.modes, solution.starts),
    )
    for j in range(problem.size):
        one.book(j)
    before = None
    while before != one.starts:
        before = one.starts.copy()
        for j in problem.ordered(before):
            one.book(j, -1)
            if not one.place_earliest(j):
                return solution
    return one.solution()
