"""Small random plans with every feature of a planner's file, and their optimum by trying all.

Time comes in slots of eight hours, three to a day. The project's day is two of them, so that half
periods occur. The search below reads only the fields of the model, and none of its arithmetic.
"""

import random
from datetime import date, datetime, timedelta
from fractions import Fraction
from itertools import accumulate, product

from deap_vega.model import (
    Activity,
    Availability,
    Calendar,
    InputError,
    Link,
    Mode,
    Phase,
    Progress,
    Project,
    Resource,
    WorkCalendar,
)

START = datetime(2027, 3, 3)  # a Wednesday
SLOTS = 3 * 70
HALF = Fraction(1, 2)


def at(slot):
    return START + timedelta(hours=8 * slot)


def random_plan(seed, size=4):
    """The first plan that the model accepts. Some features are off in each, by the seed."""
    rng = random.Random(seed)
    while True:
        try:
            return _Maker(rng, size).project()
        except InputError:
            continue


class _Maker:
    def __init__(self, rng, size):
        self.rng, self.size = rng, size
        names = "calendars elapsed progress pins due phases steps windows"
        self.on = {name for name in names.split() if rng.random() < 0.55}

    def sometimes(self, feature, chance):
        return feature in self.on and self.rng.random() < chance

    def calendar(self, chance):
        rng = self.rng
        if not self.sometimes("calendars", chance):
            return None
        days = rng.choice([range(5), range(6), range(7), (0, 2, 3, 4)])
        hours = rng.choice(["0-16", "0-16", "8-16", "8-24"])
        return WorkCalendar(days, [at(3 * rng.randrange(8)).date()], hours=hours)

    def mode(self):
        rng, elapsed = self.rng, self.sometimes("elapsed", 0.15)
        duration = rng.choice([0, 1, 1, 2, 3, 4]) * (Fraction(1, 3) if elapsed else HALF)
        demands = {name: rng.choice([0, HALF, 1, 1, 2]) for name in ("R", "S", "N")}
        return Mode(duration, demands, fixed_cost=rng.randrange(900) / 100, elapsed=elapsed)

    def link(self, source):
        rng, elapsed = self.rng, self.sometimes("elapsed", 0.2)
        lag = rng.choice([0, 0, -2, -1, 1, 3]) * (Fraction(1, 3) if elapsed else HALF)
        kind = rng.choice(["FS", "FS", "SS", "FF", "SF"])
        return Link(source, kind, lag, elapsed=elapsed, calendar=self.calendar(0.3))

    def progress(self):
        rng = self.rng
        if not self.sometimes("progress", 0.3):
            return None
        began = rng.randrange(3)
        if rng.random() < 0.3:
            return Progress(at(began), at(began + rng.randrange(4)))
        remaining, resume = rng.randint(1, 3), rng.choice([None, at(rng.randrange(8))])
        waits = rng.random() < 0.5
        return Progress(at(began), remaining=remaining, resume=resume, retained_logic=waits)

    def activity(self, id, sources, phase):
        rng = self.rng
        due = at(rng.randrange(2, 22)) if self.sometimes("due", 0.5) else None
        settled = {
            "progress": self.progress(),
            "pinned": at(rng.randrange(20)) if self.sometimes("pins", 0.25) else None,
        }
        if any(settled.values()):
            sources = [source for source in sources if source != "P"]
        return Activity(
            id,
            [self.mode() for _ in range(rng.choice([1, 1, 2]))],
            [self.link(source) for source in sources if rng.random() < 0.4],
            earliest_start=at(rng.randrange(12)) if self.sometimes("windows", 0.3) else 0,
            latest_finish=at(rng.randrange(9, 40)) if self.sometimes("windows", 0.15) else None,
            phase=phase,
            calendar=self.calendar(0.3),
            ignore_resource_calendars=self.sometimes("calendars", 0.2),
            due=due,
            late_cost=rng.choice([None, "3.35", 20]) if due else None,
            as_late_as_possible=self.sometimes("windows", 0.2),
            planned_start=at(rng.randrange(20)) if self.sometimes("windows", 0.5) else None,
            **({} if phase else settled),
        )

    def resource(self, name):
        rng, first = self.rng, self.rng.randrange(10)
        span = Availability(at(first), at(first + rng.randint(1, 9)), rng.choice([0, HALF, 3]))
        return Resource(
            name,
            rng.choice([1, Fraction(3, 2), 2]),
            unit_cost=rng.choice([0, "1.005", 2]),
            availability=[span] if self.sometimes("steps", 0.6) else [],
            calendar=self.calendar(0.3),
            days_off=[at(3 * rng.randrange(8)).date()] if self.sometimes("calendars", 0.3) else [],
            strict=rng.random() < 0.5,
        )

    def project(self):
        """With phases, activities 1 and 2 are phase P."""
        rng, phased = self.rng, "phases" in self.on
        activities = []
        for j in range(self.size):
            sources = [f"a{i}" for i in range(j)] + ["P"] * (phased and j > 2)
            activities.append(
                self.activity(f"a{j}", sources, "P" if phased and 0 < j < 3 else None)
            )
        budget = Resource("N", rng.choice([None, self.size, self.size + HALF]), renewable=False)
        return Project(
            activities,
            [self.resource("R"), self.resource("S"), budget],
            calendar=Calendar(START.date(), holidays=[date(2027, 3, 9)], hours="0-16"),
            phases=[Phase("P", [self.link("a0")] * (rng.random() < 0.6))] * phased,
            status_date=at(rng.randrange(6)) if self.sometimes("progress", 0.7) else None,
        )


def _works(calendar, days_off=()):
    """For each slot, whether a calendar works in it."""
    closed = {*calendar.holidays, *days_off}
    return [
        at(slot).date() not in closed
        and any(b <= slot % 3 * 8 * 3600 < e for b, e in calendar.hours[at(slot).weekday()])
        for slot in range(SLOTS)
    ]


class Exhaustive:
    """Times count the slots in which anything works. A calendar is the work done by each time."""

    def __init__(self, project):
        self.project = project
        links = [k for part in (*project.activities, *project.phases) for k in part.predecessors]
        slots = {k: self._lag_slots(k) for k in links if k.lag or k.calendar}
        slots[None] = _works(project.calendar)
        for a in project.activities:
            slots |= {(a.id, m): self._slots(a, m) for m in self._modes(a) if self._work(a, m)}
        self.passing = [any(own[slot] for own in slots.values()) for slot in range(SLOTS)]
        self.end = sum(self.passing)
        self.done = {
            key: [0, *accumulate(w for w, passes in zip(own, self.passing, strict=True) if passes)]
            for key, own in slots.items()
        }

    def time(self, moment):
        return sum(self.passing[: (moment - START) // timedelta(hours=8)]) if moment else 0

    def best(self, goal):
        """The least (lateness, objective), or None if there is no schedule."""
        self.goal, self.least = goal, None
        activities = self.project.activities
        for modes in product(*map(self._modes, activities)):
            budget = self.project.resource("N").capacity
            if budget is None or sum(mode.demands.get("N", 0) for mode in modes) <= budget:
                self.modes = {a.id: mode for a, mode in zip(activities, modes, strict=True)}
                fixed = {a.id: self._fixed(a) for a in activities if a.fixed}
                if all(self._in_time(self.project.activity(id), own) for id, own in fixed.items()):
                    self._extend([a for a in activities if not a.fixed], fixed)
        return self.least

    def _modes(self, activity):
        return activity.modes[:1] if activity.progress or activity.pinned else activity.modes

    def _work(self, activity, mode):
        periods = (activity.progress.remaining or 0) if activity.progress else mode.duration
        return int(periods * (3 if mode.elapsed else 2))

    def _lag_slots(self, link):
        return [True] * SLOTS if link.elapsed else _works(link.calendar or self.project.calendar)

    def _slots(self, activity, mode):
        if mode.elapsed:
            return [True] * SLOTS
        project, own = self.project, activity.calendar
        crews = [r for r in map(project.resource, mode.demands) if r.renewable]
        every = [_works(own)] if own else []
        for crew in () if activity.ignore_resource_calendars else crews:
            if crew.calendar or crew.days_off or not own:
                every.append(_works(crew.calendar or project.calendar, crew.days_off))
        return list(map(all, zip(*every or [_works(project.calendar)], strict=True)))

    def _calendar(self, activity):
        return self.done.get((activity.id, self.modes[activity.id]), range(self.end + 1))

    def _span(self, activity, resume):
        """(start, resume, finish), or None if its calendar is off then or the time runs out."""
        done, work = self._calendar(activity), self._work(activity, self.modes[activity.id])
        if done[resume] + work >= done[-1] or (work and done[resume + 1] == done[resume]):
            return None
        start = self.time(activity.progress.actual_start) if activity.progress else resume
        return start, resume, done.index(done[resume] + work) if work else resume

    def _ready(self, activity):
        progress, moments = activity.progress, [self.project.status_date]
        moments += [progress.actual_start, progress.resume] if progress else []
        return max(map(self.time, moments + [activity.earliest_start] * (not activity.fixed)))

    def _fixed(self, activity):
        progress = activity.progress
        if activity.finished:
            return self.time(progress.actual_start), *[self.time(progress.actual_finish)] * 2
        first = self._ready(activity) if progress else self.time(activity.pinned)
        return next(filter(None, (self._span(activity, t) for t in range(first, self.end))))

    def _after(self, link, time):
        if link not in self.done:
            return time
        done = self.done[link]
        work = done[time] + int(link.lag * (3 if link.elapsed else 2))
        if link.lag > 0:
            return done.index(work) if work <= done[-1] else self.end
        if work == done[-1]:
            return self.end
        return done.index(work + 1) - 1 if work >= 0 else 0

    def _holds(self, activity, span, link, spans):
        sources = ["a1", "a2"] if link.predecessor == "P" else [link.predecessor]
        starts, _, finishes = zip(*(spans[id] for id in sources), strict=True)
        needed = self._after(link, min(starts) if link.kind[0] == "S" else max(finishes))
        done = self._calendar(activity)
        return done[span[2 if link.kind[1] == "F" else 1]] >= done[needed]

    def _in_time(self, activity, span):
        latest, deadline = activity.latest_finish, self.goal.deadline
        return (activity.finished or latest is None or span[2] <= self.time(latest)) and (
            deadline is None or self.done[None][span[2]] <= 2 * deadline
        )

    def _fits(self, activity, spans):
        _, first, end = spans[activity.id]
        for name, time in product(
            self.modes[activity.id].demands.keys() - {"N"}, range(first, end)
        ):
            crew = self.project.resource(name)
            changes = (
                s for s in crew.availability if self.time(s.first) <= time < self.time(s.last)
            )
            capacity = next((s.capacity for s in changes), crew.capacity)
            loads = [
                self.modes[id].demands.get(name, 0)
                for id, s in spans.items()
                if s[1] <= time < s[2]
            ]
            alone = sum(map(bool, loads)) == 1 and capacity and not crew.strict
            if sum(loads) > capacity and not alone:
                return False
        return True

    def _extend(self, rest, spans):
        if not rest:
            self.least = min(self._value(spans), self.least or (float("inf"),))
            return
        activity = rest[0]
        links = activity.predecessors + (
            self.project.phases[0].predecessors if activity.phase else ()
        )
        for resume in range(self._ready(activity), self.end):
            if not (span := self._span(activity, resume)):
                continue
            more = spans | {activity.id: span}
            if not self._in_time(activity, span) or (
                self.least and self._value(more) >= self.least
            ):
                return  # a later start is no better
            if all(self._holds(activity, span, k, spans) for k in links) and self._fits(
                activity, more
            ):
                self._extend(rest[1:], more)

    def _value(self, spans):
        """Of the activities that are placed so far."""
        project, periods, lateness = self.project, self.done[None], 0
        cost = Fraction(sum(map(project.mode_cost, self.modes.values())))
        for activity in map(project.activity, spans):
            finish, due = spans[activity.id][2], self.time(activity.due)
            if activity.due and not activity.finished and finish > due:
                lateness += 0 if activity.late_cost else finish - due
                cost += Fraction(activity.late_cost or 0) * (periods[finish] - periods[due]) / 2
            if activity.fixed:
                lateness += 1000 * sum(
                    self._excess(activity, k, spans) for k in activity.predecessors
                )
        makespan = Fraction(periods[max(span[2] for span in spans.values())], 2)
        if self.goal.kind == "cost":
            return Fraction(lateness, 2), cost + Fraction(self.goal.period_cost) * makespan
        return Fraction(lateness, 2), makespan

    def _excess(self, activity, link, spans):
        """By how much a movable predecessor is too late for a fixed activity."""
        before, to_finish = self.project.activity(link.predecessor), link.kind[1] == "F"
        history = activity.finished or (activity.progress and not to_finish)
        if (
            history
            or before.fixed
            or before.id not in spans
            or (before.progress and link.kind[0] == "S")
        ):
            return 0
        own, (start, _, finish) = self._calendar(activity), spans[activity.id]
        limit = own.index(own[finish] + 1) - 1 if to_finish else start
        if link in self.done:
            work = self.done[link][limit] - int(link.lag * (3 if link.elapsed else 2))
            if work < 0:
                raise BeforeTheStart
            limit = self.done[link].index(work + 1) - 1
        return max(spans[before.id][0 if link.kind[0] == "S" else 2] - limit, 0)


class BeforeTheStart(Exception):
    """A lag reaches back to before the first slot, where this search cannot measure."""
