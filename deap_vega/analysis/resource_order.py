"""The order of work on each resource in a schedule, as a resource flow.

Each unit of a resource passes from one activity to the next. Times that keep the links and this
order overload nothing that the schedule did not, however long the activities take.
"""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from deap_vega.analysis.critical_path import link_order
from deap_vega.model import Mode, Project
from deap_vega.model.resources import Steps
from deap_vega.model.timing import Span
from deap_vega.model.values import Number

_REMEMBERED = 4096  # activities


class ResourceOrder(NamedTuple):
    """`after` has, for each activity, those that must finish before its remaining work begins.

    What the links or other entries imply is mostly left out. Where a capacity falls, the units
    that go must be free by then: `finish_by` has that time for those that use them last.
    """

    after: dict[str, list[str]]
    finish_by: dict[str, Number]


def resource_order(
    project: Project, modes: Mapping[str, Mode], spans: Mapping[str, Span]
) -> ResourceOrder:
    """One of the many flows that fit a schedule, chosen greedily to bind little."""
    order = ResourceOrder({id: [] for id in spans}, {})
    pools = dict(_pools(project, modes, spans, order.finish_by))
    activities = sorted(link_order(project), key=lambda activity: spans[activity.id].resume)
    done = _Done([activity.id for activity in activities])
    for activity in activities:
        id, span = activity.id, spans[activity.id]
        for link in () if activity.fixed else project.links[id]:
            begun = link.from_start and project.activity(link.predecessor).progress
            if link.lag >= 0 and not link.to_finish and not begun:
                done.add(id, link.predecessor, itself=not link.from_start)
        for name, amount in modes[id].demands.items() if span.resume < span.finish else ():
            for giver in pools[name].lend(id, amount, span, done) if name in pools else ():
                if not done.has(id, giver) and giver not in order.after[id]:
                    order.after[id].append(giver)
                    done.add(id, giver)
    finish = max(span.finish for span in spans.values())
    for pool in pools.values():
        pool.follow_capacity(finish)
    return order


class _Done:
    """For each activity, those that are sure to finish before it begins.

    Bit n stands for the activity n places earlier. To forget those further back only adds arcs that
    bind nothing, and keeps the memory linear.
    """

    def __init__(self, ids: Sequence[str]) -> None:
        self._place = {id: place for place, id in enumerate(ids)}
        self._sets = dict.fromkeys(ids, 0)

    def has(self, id: str, other: str) -> bool:
        return bool(self._sets[id] >> self._place[id] - self._place[other] & 1)

    def add(self, id: str, other: str, itself: bool = True) -> None:
        """Note that all before the other come before this one, and so does the other itself."""
        if 0 < (places := self._place[id] - self._place[other]) < _REMEMBERED:
            self._sets[id] |= (self._sets[other] | itself) << places & (1 << _REMEMBERED) - 1


class _Pool:
    """The units of one resource, followed through the schedule in order of time."""

    def __init__(self, steps: list[tuple[Number, Number]], finish_by: dict[str, Number]) -> None:
        self._steps, self._finish_by = deque(steps), finish_by
        self._capacity: Number = 0
        self._unused: Number = 0  # below 0 in an overload, which later releases make up for
        self._busy: list[tuple[Number, str, Number]] = []  # a heap of finish, id and amount
        self._free: dict[str, Number] = {}  # by last user, in order of release
        self._overloading: dict[str, Number] = {}  # their finishes

    def lend(self, id: str, amount: Number, span: Span, done: _Done) -> list[str]:
        """Give an activity its units, and return those who had them last, the latest first."""
        self.follow_capacity(span.resume)
        self._release(span.resume)
        heappush(self._busy, (span.finish, id, amount))
        sure = [giver for giver in reversed(self._free) if done.has(id, giver)]
        return self._take(amount, span.resume, sure)[::-1]

    def follow_capacity(self, until: Number) -> None:
        while self._steps and self._steps[0][0] <= until:
            time, capacity = self._steps.popleft()
            self._release(time)
            self._unused += max(capacity - self._capacity, 0)
            if capacity < self._capacity:
                for giver in self._take(self._capacity - capacity, time, []):
                    self._finish_by[giver] = min(time, self._finish_by.get(giver, time))
            self._capacity = capacity

    def _release(self, time: Number) -> None:
        while self._busy and self._busy[0][0] <= time:
            _, id, amount = heappop(self._busy)
            owed = min(max(-self._unused, 0), amount)
            self._unused += owed
            if amount > owed:
                self._free[id] = amount - owed

    def _take(self, amount: Number, time: Number, sure: list[str]) -> list[str]:
        """Units that bind nothing come first, then those that have been free for longest."""
        # An overload is no flow, so whatever comes later waits for all who had a part in it.
        givers = [id for id, finish in self._overloading.items() if finish <= time]
        amount = self._draw(amount, sure, givers)
        unused = min(max(self._unused, 0), amount)
        short = self._draw(amount - unused, list(self._free), givers)
        self._unused -= unused + short
        if short:
            self._overloading |= {id: finish for finish, id, _ in self._busy}
        return givers

    def _draw(self, amount: Number, ids: list[str], givers: list[str]) -> Number:
        """Take from these in turn, note who gave, and return what is still wanted."""
        for id in ids:
            if not amount:
                break
            givers.append(id)
            taken = min(amount, self._free[id])
            amount -= taken
            self._free[id] -= taken
            if not self._free[id]:
                del self._free[id]
        return amount


def _pools(
    project: Project,
    modes: Mapping[str, Mode],
    spans: Mapping[str, Span],
    finish_by: dict[str, Number],
) -> Iterator[tuple[str, _Pool]]:
    """A pool for each renewable resource that could run short."""
    wanted: dict[str, Number] = defaultdict(int)
    for id, mode in modes.items():
        for name, amount in mode.demands.items() if spans[id].resume < spans[id].finish else ():
            wanted[name] += amount
    for resource in project.resources:
        enough = wanted[resource.name]
        given: Steps = project.capacity_steps(resource) if resource.renewable else []
        steps = [(time, enough if most is None else min(most, enough)) for time, most in given]
        if any(capacity < enough for _, capacity in steps):
            yield resource.name, _Pool(steps, finish_by)
