"""The answer in plain words, the same in the terminal, the page, the workbook and a notebook."""

from collections.abc import Iterator
from decimal import ROUND_CEILING, Decimal
from typing import NamedTuple

from deap_vega.model import Project, Result, Tradeoff
from deap_vega.report.text.timeline import Timeline
from deap_vega.report.text.words import count, plain, shorten, show


class Fact(NamedTuple):
    label: str
    value: str
    detail: str = ""


def title(project: Project) -> str:
    return plain(project.name).strip() or "Project"


def caption(project: Project, subject: str) -> str:
    return f"{shorten(title(project), 30)}: {subject}"


def verdict(result: Result) -> str:
    """The status as a sentence, with the reason if there is no schedule."""
    goal = result.goal
    best = "cheapest" if goal.kind == "cost" else "shortest"
    this = "This"
    if goal.kind == "cost" and goal.deadline is not None:
        this = "Given the deadline, this"
    terms = ", period cost included" if goal.kind == "cost" and goal.period_cost else ""
    words = {
        "optimal": f"{this} is the {best} schedule possible{terms}.",
        "feasible": f"{this} is the {best} schedule found{terms}. A better one may exist.",
        "infeasible": "No schedule is possible.",
        "unknown": "No schedule was found, though one may exist.",
    }[result.status]
    return words + (" The search was interrupted." if result.interrupted else "")


def facts(result: Result) -> list[Fact]:
    """Cost, finish, deadline and distance from optimal, or else the reason why there are none."""
    if result.cost is None or result.makespan is None:
        return [Fact("Reason", plain(result.reason))] if result.reason else []
    timeline = Timeline(result.project.calendar, result.makespan)
    return [
        *_cost(result, result.makespan, timeline),
        _finish(result.makespan, timeline),
        *_deadline(result.goal.deadline, result.makespan, timeline),
        Fact("Distance from optimal", *_distance(result, timeline)),
    ]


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
    return words + (" The search was interrupted." if tradeoff.interrupted else "")


def tradeoff_facts(tradeoff: Tradeoff) -> list[Fact]:
    """The two ends of the curve and the price of going from one to the other."""
    points = curve(tradeoff)
    if not points:
        return [Fact("Reason", plain(tradeoff.reason))] if tradeoff.reason else []
    (fast, dear), (slow, cheap) = points[0], points[-1]
    timeline = Timeline(tradeoff.project.calendar, slow)
    cheapest = Fact("Cheapest", show(cheap), _finishing(slow, timeline))
    if len(points) == 1:
        return [cheapest]
    saved = f"for {timeline.length(slow - fast)} saved"
    fastest = Fact("Fastest", show(dear), _finishing(fast, timeline))
    return [cheapest, fastest, Fact("Extra cost", show(dear - cheap), saved)]


def curve(tradeoff: Tradeoff) -> list[tuple[int, Decimal]]:
    """Each point's makespan and cost."""
    return [(point.makespan or 0, point.cost or Decimal(0)) for point in tradeoff]


def _finishing(makespan: int, timeline: Timeline) -> str:
    on = f", finishing {timeline.finish(makespan)}" if timeline.calendar else ""
    return f"in {timeline.length(makespan)}{on}"


def _cost(result: Result, makespan: int, timeline: Timeline) -> Iterator[Fact]:
    goal, detail = result.goal, ""
    if goal.kind == "makespan":
        detail = "not minimised: the aim was the earliest finish"
    elif goal.period_cost:
        overhead = f"{timeline.length(makespan)} at {show(goal.period_cost)}"
        detail = f"{show(result.objective)} with the period cost, {overhead}"
    if result.project.has_prices or goal.kind == "cost":
        yield Fact("Cost", show(result.cost), detail)


def _finish(makespan: int, timeline: Timeline) -> Fact:
    detail = ""
    if timeline.calendar:
        detail = f"{timeline.length(makespan)} from {show(timeline.calendar.day(0))}"
    return Fact("Finish", timeline.finish(makespan), detail)


def _deadline(deadline: int | None, makespan: int, timeline: Timeline) -> Iterator[Fact]:
    if deadline is not None:
        spare = timeline.length(deadline - makespan) if deadline > makespan else "nothing"
        yield Fact("Deadline", timeline.finish(deadline), f"met, with {spare} to spare")


def _distance(result: Result, timeline: Timeline) -> tuple[str, str]:
    bound, objective = result.lower_bound, result.objective
    if result.status == "optimal":
        return "Proven optimal", "no better schedule exists"
    if bound is None or objective is None:
        return "Not known", "no lower bound was worked out"
    if result.goal.kind == "makespan":
        limit = f"takes less than {timeline.length(int(bound))}"
    else:
        included = " with the period cost" if result.goal.period_cost else ""
        limit = f"costs less than {show(bound)}{included}"
    return f"At most {gap_percent(objective, bound)}", f"no schedule {limit}"
