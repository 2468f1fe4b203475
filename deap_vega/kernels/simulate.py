"""Carrying out a schedule with sampled durations.

An event depends only on those before it in the policy's order, so one pass settles a sample. The
pass reads durations ahead of time, but of other activities it asks only whether they are done yet.
"""

from math import inf

from deap_vega.kernels.arrays import Floats, Longs
from deap_vega.kernels.jit import inline, kernel
from deap_vega.kernels.policy import (
    ALONE,
    AMOUNT,
    CALENDAR,
    CAPACITY,
    CLAIM_FROM,
    COLUMN,
    DONE,
    DRIVES,
    FINISH,
    FIRST_HANDOVER,
    FIRST_NEED,
    FIXED,
    GIVER,
    LAG_CALENDAR,
    LONGEST,
    OWNER,
    PLANNED,
    RELEASE,
    RESOURCE,
    SCHEDULED,
    SOURCE,
    SPARE,
    START,
    TIME,
    WORK_DRIVES,
    Policy,
    Rules,
    State,
)
from deap_vega.kernels.real_time import after, worked


@kernel
def simulate(r: Rules, p: Policy, s: State, durations: Floats, times: Floats, tally: Longs) -> None:
    """Fill in `times[sample, activity, (START, FINISH, DONE)]`, and any `tally` of drivers."""
    for sample in range(len(durations)):
        own = times[sample]
        for resource in range(len(s.claims_end)):
            s.claims_end[resource] = p.first_claim[resource]
        for event in p.order:
            j, ready = event >> 1, _link_bound(r, p, s, own, event)
            if event & FINISH:
                _finish(r, p, s, own, j, ready)
            else:
                _start(r, p, s, own, j, ready, durations[sample, p.activities[j, COLUMN]])
        if len(tally):
            _trace(r, p, s, own, tally)


@inline
def _after(r: Rules, calendar: int, time: float, lag: float) -> float:
    return after(r.calendars, r.shifts, calendar, time, lag) if calendar else time + lag


@inline
def _worked(r: Rules, calendar: int, time: float) -> float:
    return worked(r.calendars, r.shifts, calendar, time) if calendar else time


@inline
def _link_bound(r: Rules, p: Policy, s: State, times: Floats, event: int) -> float:
    """A lead is taken only as far as its source is sure to follow in time."""
    bound = 0.0
    for link in range(r.first_link[event], r.first_link[event + 1]):
        source, calendar, lag = r.links[link, SOURCE], r.links[link, LAG_CALENDAR], r.lags[link]
        j, time = source >> 1, times[source >> 1, source & FINISH]
        if lag >= 0:
            time = _after(r, calendar, time, lag)
        else:
            sure = _after(r, calendar, max(p.latest[source], time), lag)
            if source & FINISH and p.times[j, LONGEST] < inf:
                last = _after(r, p.activities[j, CALENDAR], times[j, START], p.times[j, LONGEST])
                sure = min(sure, max(_after(r, calendar, max(last, time), lag), times[j, START]))
            time = min(time, sure)
        s.link_times[link] = time
        bound = max(bound, time)
    return bound


@inline
def _finish(r: Rules, p: Policy, s: State, times: Floats, j: int, bound: float) -> None:
    calendar, done = p.activities[j, CALENDAR], times[j, DONE]
    held = bound > done and _worked(r, calendar, bound) > _worked(r, calendar, done)
    times[j, FINISH] = s.bound[2 * j + FINISH] = bound if held else done


@inline
def _start(
    r: Rules, p: Policy, s: State, times: Floats, j: int, ready: float, length: float
) -> None:
    """Start when there is room, and stand still whenever there is none."""
    calendar = p.activities[j, CALENDAR] if length > 0 else 0
    time = ready = max(ready, p.times[j, RELEASE])
    waits, started = length > 0 and not p.activities[j, FIXED], False
    s.blocker[j], s.bound[2 * j] = -1, ready
    while True:
        time = _after(r, calendar, time, 0.0)
        free, until = _room(r, p, s, j, time, started) if waits else (time, inf)
        if not started and free < p.times[j, SCHEDULED]:
            free = p.times[j, RELEASE] = p.times[j, SCHEDULED]
        if free > time:
            time = free
            s.bound[2 * j] = ready if started and s.bound[2 * j] < inf else inf
            continue
        if not started:
            started, times[j, START] = True, time
        times[j, DONE] = _after(r, calendar, time, length)
        if times[j, DONE] <= until:
            break
        length -= _worked(r, calendar, until) - _worked(r, calendar, time)
        time = until
    if length > 0:
        _claim(p, s, j, times[j, DONE])


@inline
def _room(r: Rules, p: Policy, s: State, j: int, time: float, started: bool) -> tuple[float, float]:
    """If there is room now, this time and a time until which it lasts. Else when to ask again.

    Work is not begun if, going by the plan, a falling capacity or a fixed activity would stop it.
    """
    until = inf
    for need in range(p.activities[j, FIRST_NEED], p.activities[j + 1, FIRST_NEED]):
        resource, amount = p.needs[need, RESOURCE], p.needs[need, AMOUNT]
        step, end = r.first_step[resource], r.first_step[resource + 1]
        while step + 1 < end and r.steps[step + 1, TIME] <= time:
            step += 1
        change = r.steps[step + 1, TIME] if step + 1 < end else inf
        room = r.steps[step, CAPACITY] - amount
        if room < 0 and not r.steps[step, ALONE]:
            s.blocker[j] = -1
            return change, inf
        row, room = s.claims_end[resource] - 1, max(room, 0.0)
        while row >= p.first_claim[resource] and s.ends[row] > time:
            other = p.needs[s.claims[row], OWNER]
            if p.times[other, CLAIM_FROM] > time:
                until = min(until, p.times[other, CLAIM_FROM])
            elif (room := room - s.held[s.claims[row]]) < 0:
                s.blocker[j] = other if s.ends[row] <= change else -1
                return min(s.ends[row], change), inf
            row -= 1
        until = min(until, change)
        if not started and change < inf:
            finish = _after(r, p.activities[j, CALENDAR], time, p.times[j, PLANNED])
            for later in range(step + 1, end):
                if r.steps[later, TIME] >= finish:
                    break
                if r.steps[later, SPARE] < amount:
                    return r.steps[later, TIME], inf
    return time, until


@inline
def _claim(p: Policy, s: State, j: int, end: float) -> None:
    for handover in range(p.activities[j, FIRST_HANDOVER], p.activities[j + 1, FIRST_HANDOVER]):
        s.held[p.handovers[handover, GIVER]] -= p.handovers[handover, AMOUNT]
    for need in range(p.activities[j, FIRST_NEED], p.activities[j + 1, FIRST_NEED]):
        resource = p.needs[need, RESOURCE]
        row = s.claims_end[resource]
        s.claims_end[resource] += 1
        while row > p.first_claim[resource] and s.ends[row - 1] > end:
            s.claims[row], s.ends[row] = s.claims[row - 1], s.ends[row - 1]
            row -= 1
        s.claims[row], s.ends[row], s.held[need] = need, end, p.needs[need, AMOUNT]


@inline
def _trace(r: Rules, p: Policy, s: State, times: Floats, tally: Longs) -> None:
    """Follow the causes back from the last finish. Links that tie are all causes."""
    last = 0.0
    for j in range(len(times)):
        last = max(last, times[j, FINISH])
    for j in range(len(times)):
        s.driving[j, START] = s.driving[j, DONE] = 0
        s.driving[j, FINISH] = times[j, FINISH] == last
    for place in range(len(p.order) - 1, -1, -1):
        event = p.order[place]
        j = event >> 1
        if event & FINISH:
            s.driving[j, DONE] |= s.driving[j, FINISH] & (times[j, DONE] == times[j, FINISH])
        else:
            s.driving[j, START] |= s.driving[j, DONE]
            tally[j, DRIVES] += s.driving[j, START] | s.driving[j, FINISH]
            tally[j, WORK_DRIVES] += s.driving[j, DONE]
            if s.driving[j, START] and s.blocker[j] >= 0:
                s.driving[s.blocker[j], DONE] = 1
        if s.driving[j, event & FINISH]:
            for link in range(r.first_link[event], r.first_link[event + 1]):
                if s.link_times[link] == s.bound[event]:
                    source = r.links[link, SOURCE]
                    s.driving[source >> 1, source & FINISH] = 1
