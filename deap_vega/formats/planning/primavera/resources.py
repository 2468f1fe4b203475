"""Resources with their limits and prices, and what each activity needs of them."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from fractions import Fraction
from itertools import accumulate

from deap_vega.formats.planning import rulings
from deap_vega.formats.planning.calendars import between
from deap_vega.formats.planning.primavera.plan import (
    Plan,
    Task,
    remaining_seconds,
    seconds,
)
from deap_vega.formats.planning.primavera.tables import Row
from deap_vega.model import InputError, Mode, Resource
from deap_vega.model.shifts import HOUR
from deap_vega.model.values import Number, ratio, repeated

_UNITS = ("act_reg_qty", "act_ot_qty", "remain_qty")
_COSTS = ("act_reg_cost", "act_ot_cost", "remain_cost")
_CURVE_STEPS = 20  # a resource curve gives the share of the units in each 5% of the duration
_GAPS = "the gaps in curved or part-way assignments, whose peak is reserved for the whole task"
_SEGMENT = re.compile(r"(\d{1,15}(?:\.\d{1,20})?):(\d{1,15}(?:\.\d{1,20})?)", re.ASCII)


class Resources:
    """Those that the project's activities use. A file also has their parents, and others."""

    def __init__(self, plan: Plan, start: datetime) -> None:
        self._plan, self._start = plan, start
        used = {job["rsrc_id"] for key in plan.tasks for job in plan.assignments[key]}
        self._names = _names(plan, [key for key in plan.resources if key in used])
        if idle := _names(plan, [key for key in plan.resources if key not in used]):
            plan.findings.leave_out("resources that no levelled activity uses", *idle.values())
        self._rates: dict[str, list[tuple[datetime, Row]]] = defaultdict(list)
        for row in (row for row in plan.tables["RSRCRATE"] if row["rsrc_id"] in used):
            self._rates[row["rsrc_id"]].append((row.time("start_date") or datetime.min, row))
        self._prices = {key: self._price(key) for key in self._names}
        self._curves = {row["curv_id"]: row for row in plan.tables["RSRCCURVDATA"]}
        self._expenses = plan.by_task("PROJCOST")
        self._hours = Fraction(plan.period_seconds, HOUR)

    def __iter__(self) -> Iterator[Resource]:
        for key, name in self._names.items():
            price = self._prices[key]
            if self._plan.resources[key]["rsrc_type"] == "RT_Mat":
                yield Resource(name, renewable=False, unit_cost=price)
            else:
                limits, findings = self._limits(key), self._plan.findings
                yield rulings.renewable(name, limits, findings, unit_cost=price * self._hours)

    def mode(self, task: Task) -> Mode:
        """The file's own cost stands. What is not units x the resource's price is a fixed cost."""
        plan, key = self._plan, task.row["task_id"]
        jobs = defaultdict(list)
        for job in plan.assignments[key]:
            jobs[job["rsrc_id"]].append(job)
        fixed, demands, work = _total(self._expenses[key], "act_cost", "remain_cost"), {}, {}
        for resource, own in jobs.items():
            units, cost = max(_total(own, *_UNITS), 0), _total(own, *_COSTS)
            if resource in self._names:
                name, material = self._names[resource], plan.is_material(own[0])
                demands[name] = rulings.amount(units if material else self._peak(task, own))
                priced = abs(units * self._prices[resource] - cost) * 100 <= len(own)
                work[name] = ratio(units, 1 if material else self._hours) if priced else 0
                fixed += 0 if priced else cost
            else:
                what = "a resource that the file lacks" if resource else "a role and no resource"
                plan.findings.warn(f"Assignments of {what} are not levelled", task.id)
                fixed += cost
        if fixed < 0:
            plan.findings.warn(rulings.NEGATIVE_COST, task.id)
        try:
            return Mode(self._duration(task), demands, fixed_cost=max(fixed, 0), work=work)
        except InputError as error:
            raise task.row.fault(str(error)) from None

    def _duration(self, task: Task) -> Number:
        """At completion: the time worked so far, and the rest."""
        end = task.actual_finish or self._start
        done = between(task.calendar, task.actual_start, end) if task.actual_start else 0
        return self._plan.periods(max(done, 0) + task.remaining)

    def _price(self, key: str) -> Fraction:
        """For an hour or a unit, at the start of the remaining work."""
        rates = sorted(self._rates[key], key=lambda rate: rate[0])
        current = [row for since, row in rates if since <= self._start] or [r for _, r in rates[:1]]
        price = current[-1].number("cost_per_qty") if current else Fraction(0)
        if price < 0:
            self._plan.findings.warn(rulings.NEGATIVE_RATE, self._names[key])
        return max(price, Fraction(0))

    def _limits(self, key: str) -> list[rulings.Limit]:
        findings, name = self._plan.findings, self._names[key]
        given: dict[datetime, Number] = {}
        for since, row in self._rates[key]:
            if row["shift_period_id"]:
                findings.warn("These resources work in shifts, and get their largest limit", name)
            given[since] = max(given.get(since, 0), rulings.amount(row.number("max_qty_per_hr")))
        if not given:
            findings.warn("These resources have no limit in the file, and get one unit", name)
            return [rulings.Limit(datetime.min, 1)]
        # Primavera dates a new resource's limit to the year in which it was entered.
        if (first := min(given)) > self._start and given[first] > 0:
            findings.warn("These resources' first limit also counts before its date", name)
        given[datetime.min] = given.pop(first)
        return rulings.limits_from(self._start, map(rulings.Limit._make, given.items()))

    def _peak(self, task: Task, jobs: list[Row]) -> Number:
        """The most of a resource that an activity needs at once. It keeps that throughout."""
        if task.actual_finish:
            return max(_total(jobs, "target_qty_per_hr"), 0)
        steps: dict[Number, Fraction] = defaultdict(Fraction)
        for job in (job for job in jobs if job.number("remain_qty") > 0):
            lag, span = seconds(job, "relag_drtn_hr_cnt"), self._span(task, job)
            mean = job.number("remain_qty") * HOUR / span if span else Fraction(0)
            rate = max(mean, self._curve_peak(job, mean))
            if rate > mean or span < task.remaining:
                self._plan.findings.leave_out(_GAPS, task.id)
            steps[lag] += rate
            steps[lag + span] -= rate
        return max(accumulate(steps[time] for time in sorted(steps)), default=Fraction(0))

    def _span(self, task: Task, job: Row) -> Number:
        """The working seconds over which an assignment's remaining units are spread."""
        first, last = job.time("restart_date"), job.time("reend_date")
        calendar = self._plan.assignment_calendar(task.row, job)
        dated = between(calendar, first, last) if first and last else 0
        return min(dated if dated > 0 else remaining_seconds(job) or task.remaining, task.remaining)

    def _curve_peak(self, job: Row, mean: Fraction) -> Fraction:
        """A curve is a named one, or the assignment's own list of units:hours."""
        pairs = [(Fraction(a), Fraction(b)) for a, b in _SEGMENT.findall(job["remain_crv"])]
        if pairs or job["curv_id"] not in self._curves:
            return max((units / hours for units, hours in pairs if hours), default=mean)
        curve = self._curves[job["curv_id"]]
        most = max(curve.number(f"pct_usage_{step}") for step in range(1, _CURVE_STEPS + 1))
        return mean * most * _CURVE_STEPS / 100


def _names(plan: Plan, keys: list[str]) -> dict[str, str]:
    """Where names repeat, the planner knows them apart by their ids."""
    given = {key: plan.names(plan.resources[key]["rsrc_name"]) for key in keys}
    shared, names = {"", *repeated(given.values())}, {}
    for key, name in given.items():
        id = plan.names(plan.resources[key]["rsrc_short_name"])
        names[key] = f"{id} {name}".strip() if name in shared and id != name else name
    return rulings.unique_names(names, "Resource")


def _total(rows: list[Row], *columns: str) -> Number:
    return sum(row.number(column) for row in rows for column in columns)
