"""What levelling has changed, as tables: in all, for each due date, and for each activity."""

from collections.abc import Iterator, Sequence

from deap_vega.analysis.changes import Dates, has_capacities, has_own_dates
from deap_vega.analysis.waits import is_for_resource
from deap_vega.model.values import Number
from deap_vega.report.plan import Plan
from deap_vega.report.sheets.schedule import due
from deap_vega.report.sheets.tables import Table
from deap_vega.report.text.words import Cell, count, day_words


def comparison_table(plan: Plan, before: Dates) -> Table:
    """The finish, the overloads and the missed due dates, before and after."""
    both = before, plan.after
    rows: list[Sequence[Cell]] = [
        ("Finish", *(_finish(plan, dates) for dates in both), _delay(plan, before))
    ]
    if has_capacities(plan.project):
        left = "by work that is pinned or under way" if plan.after.overloaded else ""
        rows.append(("Overloads", *(_overloads(plan, dates) for dates in both), left))
    if oversized := len(plan.after.oversized):
        many = count(oversized, "activity", "activities")
        rows.append(("Above capacity alone", "", many, "which no move can cure"))
    if plan.dues:
        missed = (f"{len(d.late):,} of {len(plan.dues):,}" if d.late else "none" for d in both)
        worst = max(plan.after.late.values(), default=0)
        by = f"by up to {plan.timeline.length(worst)}" if worst else ""
        rows.append(("Missed due dates", *missed, by))
    source = "your dates" if has_own_dates(plan.project) else "links alone"
    return Table(("", f"before ({source})", "after", ""), rows)


def moves_words(plan: Plan) -> str:
    """How many activities moved, and of which kinds they are."""
    if not plan.shifts:
        return "No activity moved."
    later = [id for id, shift in plan.shifts.items() if shift > 0]
    waiting = sum(is_for_resource(plan.waits, id) for id in later)
    kinds = {
        "for a resource": waiting,
        "because of links or dates": len(later) - waiting,
        "to earlier dates": len(plan.shifts) - len(later),
    }
    parts = ", ".join(f"{number:,} {words}" for words, number in kinds.items() if number)
    every = count(len(plan.spans), "activity", "activities")
    return f"{len(plan.shifts):,} of {every} moved: {parts}."


def moves_table(plan: Plan, before: Dates, most: int | None = None) -> Table:
    """Waits for resources come first, since the rest follow from them; then the largest moves."""

    def rank(id: str) -> tuple[bool, Number]:
        shift = plan.shifts[id]
        return not (shift > 0 and is_for_resource(plan.waits, id)), min(shift, -shift)

    def row(id: str) -> Iterator[Cell]:
        yield from (id, plan.project.activity(id).name)
        yield from (plan.ends(dates.schedule[id])[0] for dates in (before, plan.after))
        yield from (plan.shifts[id], plan.reason(id))

    columns = ("id", "name", "start before", "start", "moved", "waits for")
    return Table(columns, [list(row(id)) for id in sorted(plan.shifts, key=rank)[:most]]).filled()


def late_table(plan: Plan) -> Table:
    """The missed due dates, the worst first."""
    late, earlier = plan.after.late, plan.before.late if plan.before else {}
    rows = [
        (
            *(id, plan.project.activity(id).name, due(plan, plan.project.activity(id))),
            *(plan.ends(plan.schedule[id])[1], late[id], earlier.get(id), plan.reason(id)),
        )
        for id in sorted(late, key=lambda id: -late[id])
    ]
    return Table(("id", "name", "due", "finish", "late", "late before", "waits for"), rows).filled()


def _finish(plan: Plan, dates: Dates) -> str:
    calendar = plan.timeline.calendar and plan.project.calendar
    if calendar:
        return day_words(dates.schedule.finish_date(calendar))
    return plan.timeline.length(dates.schedule.makespan)


def _delay(plan: Plan, before: Dates) -> str:
    delay = plan.makespan - before.schedule.makespan
    if not delay:
        return "no change" if _finish(plan, before) == _finish(plan, plan.after) else ""
    return f"{plan.timeline.length(max(delay, -delay))} {'later' if delay > 0 else 'earlier'}"


def _overloads(plan: Plan, dates: Dates) -> str:
    if not dates.overloaded:
        return "none"
    periods = sum(dates.overloaded.values())
    time = count(periods, "day" if plan.timeline.calendar else "period")
    in_all = f", for {time}{' in all' * (len(dates.overloaded) > 1)}" if periods else ""
    return count(len(dates.overloaded), "resource") + in_all
