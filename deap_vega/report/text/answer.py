"""The answer in plain words, the same in the terminal, the page, the workbook and a notebook."""

from collections.abc import Iterator
from datetime import date
from decimal import ROUND_CEILING, Decimal
from fractions import Fraction
from typing import NamedTuple

from deap_vega.model import Objective, Project, Result, Risk, Schedule, Tradeoff
from deap_vega.model.values import Number, round_money
from deap_vega.report.text import odds
from deap_vega.report.text.timeline import Timeline
from deap_vega.report.text.words import count, day_words, plain, shorten, show


class Fact(NamedTuple):
    label: str
    value: str
    detail: str = ""


def title(project: Project) -> str:
    return plain(project.name).strip() or "Project"


def caption(project: Project, subject: str) -> str:
    return f"{shorten(title(project), 30)}: {subject}"


def verdict(result: Result) -> str:
    """The status as a sentence, with whatever qualifies it."""
    goal, project = result.goal, result.project
    best = "cheapest" if goal.kind == "cost" else "shortest"
    terms = ", period cost included" if goal.kind == "cost" and goal.period_cost else ""
    if result.risk and result.risk.confidence:
        terms = f" at {result.risk.confidence:g}% confidence{terms}"
    elif result.fitness is not None:
        best, terms = "best", " by your own fitness"
    given = ["for the plan as read"] if result.warnings else []
    if goal.kind == "cost" and goal.deadline is not None:
        given.append("given the deadline")
    late = result.risk or (result.schedule and any(result.schedule.misses(project)))
    if _lateness_counts(project) and late:
        given.append("putting the least lateness first")
    elif any(target.weight and target.successor is None for target in project.targets):
        given.append("keeping every due date")
    this = ", ".join([*given, "this"]).capitalize()
    words = {
        "optimal": f"{this} is the {best} schedule possible{terms}.",
        "feasible": f"{this} is the {best} schedule found{terms}. A better one may exist.",
        "infeasible": f"No schedule is possible{_as_read(result)}.",
        "unknown": "No schedule was found, though one may exist.",
    }[result.status]
    return words + _interruption(result)


def facts(result: Result) -> list[Fact]:
    """Cost, finish, deadline and distance from optimal, or else the reason why there are none."""
    if result.schedule is None:
        return [Fact("Reason", plain(result.reason))] if result.reason else []
    makespan = result.schedule.makespan
    timeline = Timeline(result.project.calendar, makespan)
    return [
        *_cost(result, result.schedule, timeline),
        _finish(result, makespan, timeline),
        *_deadline(result.goal, makespan, timeline),
        _promise(result.risk)
        if result.risk
        else Fact("Distance from optimal", *_distance(result, timeline)),
    ]


def risk_facts(risk: Risk) -> list[Fact]:
    """The planned finish with its chance, and the finish at each percentile."""
    planned = risk.chances[0]
    when = odds.within(risk, planned).partition(" ")[2]
    facts = [Fact("Planned finish", when, f"chance: {odds.percent(planned.chance)}")]
    for level in risk.levels:
        later = odds.periods(risk.makespan.percentile(level) - risk.schedule.makespan)
        delay = f"{odds.timeline(risk).length(abs(later))} {'sooner' if later < 0 else 'later'}"
        facts.append(
            Fact(f"P{level:g}", odds.finish(risk, level), delay if later else "as planned")
        )
    return facts


def last_day(result: Result) -> date | None:
    """The last day of work, if there are a schedule and a calendar that reaches so far."""
    calendar, schedule = result.project.calendar, result.schedule
    if calendar and schedule is not None and Timeline(calendar, schedule.makespan).calendar:
        return schedule.finish_date(calendar)
    return None


def effort(result: Result) -> str:
    """How the result came about."""
    tried = f"{count(result.schedules, 'schedule')} tried in " if result.schedules else ""
    return f"Algorithm {result.algorithm}, seed {result.seed}: {tried}{result.seconds:.1f} s."


def gap_percent(objective: Decimal, lower_bound: Decimal) -> str:
    """The most that a better schedule could save, rounded up so that it stays a true bound."""
    share = 100 * (objective - lower_bound) / objective if objective else Decimal(0)
    return f"{share.quantize(Decimal('0.01' if share < 1 else '0.1'), ROUND_CEILING)}%"


def tradeoff_verdict(tradeoff: Tradeoff) -> str:
    if not tradeoff.points:
        words = "There is no time-cost curve."
    elif tradeoff.complete and len(tradeoff) == 1:
        words = "There is nothing to trade: the cheapest schedule is also the shortest."
    elif tradeoff.complete:
        words = f"The curve is complete: only these {len(tradeoff)} finishes are worth paying for."
    else:
        proven = sum(point.status == "optimal" for point in tradeoff)
        found = count(len(tradeoff), "point")
        words = f"{found} found, {proven} proven; cheaper or further points may exist."
    if tradeoff.points and _lateness_counts(tradeoff.project):
        words += " The least lateness comes before the cost."
    if tradeoff.points and tradeoff.warnings:
        words += " That is for the plan as read."
    return words + _interruption(tradeoff)


def tradeoff_facts(tradeoff: Tradeoff) -> list[Fact]:
    """The two ends of the curve and the price of going from one to the other."""
    points = curve(tradeoff)
    if not points:
        return [Fact("Reason", plain(tradeoff.reason))] if tradeoff.reason else []
    (fast, dear), (slow, cheap) = points[0], points[-1]
    timeline = Timeline(tradeoff.project.calendar, slow)
    cheapest = Fact("Cheapest", show(cheap), _finishing(tradeoff[-1], timeline))
    if len(points) == 1:
        return [cheapest]
    saved = f"for {timeline.length(slow - fast)} saved"
    fastest = Fact("Fastest", show(dear), _finishing(tradeoff[0], timeline))
    return [cheapest, fastest, Fact("Extra cost", show(dear - cheap), saved)]


def curve(tradeoff: Tradeoff) -> list[tuple[Number, Decimal]]:
    """Each point's makespan and cost."""
    return [(point.makespan or 0, point.cost or Decimal(0)) for point in tradeoff]


def _lateness_counts(project: Project) -> bool:
    return any(target.weight for target in project.targets)


def _as_read(result: Result) -> str:
    return " for the plan as read" if result.warnings else ""


def _interruption(answer: Result | Tradeoff) -> str:
    return " The search was interrupted." if answer.interrupted else ""


def _finishing(point: Result, timeline: Timeline) -> str:
    on = f", finishing {day_words(day)}" if (day := last_day(point)) else ""
    return f"in {timeline.length(point.makespan or 0)}{on}"


def _cost(result: Result, schedule: Schedule, timeline: Timeline) -> Iterator[Fact]:
    goal, details = result.goal, []
    if late := schedule.late_cost(result.project):
        details.append(f"{show(round_money(late))} of it for lateness")
    if goal.kind == "makespan":
        details.append("the earliest finish came first")
    elif goal.period_cost:
        overhead = f"{timeline.length(schedule.makespan)} at {show(goal.period_cost)}"
        details.append(f"{show(result.objective)} with the period cost, {overhead}")
    if result.project.has_prices or goal.kind == "cost":
        yield Fact("Cost", show(result.cost), "; ".join(details))


def _finish(result: Result, makespan: Number, timeline: Timeline) -> Fact:
    day = last_day(result)
    if day is None or timeline.calendar is None:
        return Fact("Finish", timeline.length(makespan))
    detail = f"{timeline.length(makespan)} from {show(timeline.calendar.day(0))}"
    return Fact("Finish", day_words(day), detail)


def _deadline(goal: Objective, makespan: Number, timeline: Timeline) -> Iterator[Fact]:
    if (deadline := goal.deadline) is not None:
        spare = timeline.length(deadline - makespan) if deadline > makespan else "nothing"
        when = day_words(goal.deadline_date) if goal.deadline_date else timeline.finish(deadline)
        yield Fact("Deadline", when, f"met, with {spare} to spare")


def _promise(risk: Risk) -> Fact:
    """The percentile that was minimised."""
    level, priced = risk.confidence or odds.PROMISE, risk.goal.kind == "cost"
    value = (
        show(odds.money(risk.objective.percentile(level))) if priced else odds.finish(risk, level)
    )
    label = f"{'Cost' if priced else 'Finish'} at {level:g}% confidence"
    included = "with the period cost; " * bool(priced and risk.goal.period_cost)
    return Fact(label, value, f"{included}on fresh samples")


def _distance(result: Result, timeline: Timeline) -> tuple[str, str]:
    bound, objective = result.lower_bound, result.objective
    if result.status == "optimal":
        return "Proven optimal", f"no better schedule exists{_as_read(result)}"
    if bound is None or objective is None:
        return "Not known", "no lower bound was worked out"
    if result.goal.kind == "makespan":
        limit = f"takes less than {timeline.length(Fraction(bound))}"
    else:
        included = " with the period cost" if result.goal.period_cost else ""
        limit = f"costs less than {show(bound)}{included}"
    rival = "schedule with as little lateness" if _lateness_counts(result.project) else "schedule"
    return f"At most {gap_percent(objective, bound)}", f"no {rival} {limit}"
