"""A plain simulation that moves forward in time, on the model's own clock.

It learns a duration only when the work is done. It is given the queue, the holds and the handovers
of a policy, and knows no leads.
"""

from fractions import Fraction
from math import inf

from deap_vega.kernels import policy as tables


class Reference:
    def __init__(self, trial):
        self.project, self.clock = trial.project, trial.project.clock
        self.modes = {p.id: mode for p, mode in trial.schedule.modes(trial.project)}
        policy, simulator = trial.policy, trial.simulator
        ids, ticks = {j: id for id, j in trial.index.items()}, simulator.problem.ticks
        self.queue = [ids[e // 2] for e in policy.order if e % 2 == 0 and e // 2 in ids]
        self.release = {
            id: ticks.time(round(policy.times[j, tables.RELEASE])) for j, id in ids.items()
        }
        self.handovers = []
        for j, id in ids.items():
            first, end = policy.activities[j : j + 2, tables.FIRST_HANDOVER]
            for need, amount in policy.handovers[first:end].tolist():
                resource, whole, giver = policy.needs[need].tolist()
                name = simulator.limits[resource].name
                share = Fraction(amount, whole) * self.modes[ids[giver]].demands[name]
                self.handovers.append((ids[giver], id, name, share))
        self.steps = {
            r.name: self.project.capacity_steps(r) for r in self.project.resources if r.renewable
        }

    def run(self, durations):
        """Each activity's start and finish."""
        self.starts, self.finishes, self.left, now = {}, {}, dict(durations), 0
        while True:
            working = self._decide(now)
            if len(self.finishes) == len(self.queue):
                return {id: (self.starts[id], self.finishes[id]) for id in self.queue}
            ends = {id: self.clock.after(self._calendar(id), now, self.left[id]) for id in working}
            later = min(time for time in (*ends.values(), *self._alarms(now)) if time > now)
            for id in working:
                before, after = (self.clock.worked(self._calendar(id), t) for t in (now, later))
                self.left[id] = 0 if ends[id] == later else self.left[id] - (after - before)
            now = later

    def _decide(self, now):
        """Start and finish what can be, and return what is at work."""
        while True:
            known = len(self.starts) + len(self.finishes)
            for id in self.queue:
                if id not in self.starts and self._may_start(id, now):
                    self.starts[id] = now
                if id not in self.finishes and self._done(id) and self._linked(id, True) <= now:
                    self.finishes[id] = now
            if known == len(self.starts) + len(self.finishes):
                return [id for id in self.starts if self.left[id] and self._has_room(id, now)]

    def _alarms(self, now):
        for steps in self.steps.values():
            yield from (time for time, _ in steps)
        for id in self.queue:
            if id not in self.finishes:
                yield from (self.release[id], self._linked(id, False), self._linked(id, True))
                yield self.clock.next_start(self._calendar(id), now)

    def _calendar(self, id):
        return self.clock.calendar_of(self.project.activity(id), self.modes[id])

    def _done(self, id):
        return id in self.starts and not self.left[id]

    def _linked(self, id, to_finish):
        """When the links allow a start or a finish: never, while a source is still to come."""
        bound = 0
        for link in () if id in self.project.fixed else self.project.links[id]:
            if link.to_finish == to_finish:
                before = self.project.activity(link.predecessor)
                source = (self.starts if link.from_start else self.finishes).get(before.id)
                if link.from_start and before.progress:
                    source = self.clock.at_start(before.progress.actual_start)
                bound = max(bound, inf if source is None else self.clock.after_lag(link, source))
        return bound

    def _may_start(self, id, now):
        if max(self.release[id], self._linked(id, False)) > now:
            return False
        if id in self.project.fixed or not self.left[id]:
            return True
        works = self.clock.next_start(self._calendar(id), now) == now
        return works and self._has_room(id, now) and self._way_is_clear(id, now)

    def _has_room(self, id, now):
        fixed, ahead = self.project.fixed, self.queue[: self.queue.index(id)]
        claimants = [k for k in ahead if not self._done(k) and (k not in fixed or k in self.starts)]
        for name in () if id in fixed else self.modes[id].demands.keys() & self.steps.keys():
            load = sum(self._demand(other, name) for other in claimants) - sum(
                amount
                for giver, taker, resource, amount in self.handovers
                if resource == name and giver in claimants and taker in ahead
            )
            if not self._fits(id, name, now, load):
                return False
        return True

    def _way_is_clear(self, id, now):
        fixed = self.project.fixed
        planned = self.clock.duration(self.project.activity(id), self.modes[id])
        finish = self.clock.after(self._calendar(id), now, planned)
        for name in self.modes[id].demands.keys() & self.steps.keys():
            begins = [span.resume for k, span in fixed.items() if self._demand(k, name)]
            for time in [*begins, *(time for time, _ in self.steps[name])]:
                busy = (k for k, span in fixed.items() if span.resume <= time < span.finish)
                load = sum(self._demand(other, name) for other in busy)
                if now < time < finish and not self._fits(id, name, time, load):
                    return False
        return True

    def _demand(self, id, name):
        activity, mode = self.project.activity(id), self.modes[id]
        return mode.demands.get(name, 0) if activity.remaining(mode) else 0

    def _fits(self, id, name, time, load):
        steps = self.steps[name]
        capacity = [capacity for first, capacity in steps if first <= time][-1]
        if capacity is None or load + self._demand(id, name) <= capacity:
            return True
        lenient = capacity and not self.project.resource(name).strict
        return not load and (lenient or time >= steps[-1][0])
