"""What a file holds that is not scheduled by, or not as MS Project would."""

from deap_vega.formats.findings import Findings
from deap_vega.formats.planning import rulings
from deap_vega.formats.planning.msproject import records
from deap_vega.formats.planning.msproject.assignments import ON_SUMMARY
from deap_vega.formats.planning.msproject.editing import note_field
from deap_vega.formats.planning.msproject.outline import Task
from deap_vega.formats.planning.msproject.plan import Plan
from deap_vega.formats.planning.msproject.timing import Timing

_CARRIED = {
    "Baseline": "baselines",
    "Notes": "notes",
    "HyperlinkAddress": "hyperlinks",
    "OutlineCode": "outline codes",
}
_NOBODY = (-65535, -1, 0)
_ON_SUMMARIES = (records.ASAP, records.START_NO_EARLIER, records.FINISH_NO_LATER)


def report(plan: Plan, findings: Findings, has_status_date: bool) -> None:
    _settings(plan, findings, has_status_date)
    _resources(plan, findings)
    for task in plan.outline.inactive.values():
        findings.leave_out("inactive tasks", task.title)
    if any(task.note for task in plan.outline.tasks.values()):
        findings.leave_out("the dates and constraints that an earlier schedule of ours put in")
    for task in filter(None, [plan.outline.top, *plan.outline.summaries]):
        _summary(plan, task, findings)
    for timing in plan.timings.values():
        _task(timing, findings)
        _assignments(timing, findings)
    for task in plan.outline.tasks.values():
        found = [words for tag, words in _CARRIED.items() if task.element.find(tag)]
        if len(list(task.element.all("ExtendedAttribute"))) > (task.note is not None):
            found.append("custom fields")
        if found:
            findings.leave_out("what tasks have beside their scheduling", *found)


def _settings(plan: Plan, findings: Findings, has_status_date: bool) -> None:
    settings = plan.settings
    if not settings.flag("ScheduleFromStart", True):
        findings.warn(
            "The plan is scheduled from its finish date, but is levelled from its start. "
            "Let MS Project schedule it from the start date too, or it will move the tasks again"
        )
    if (status := settings.moment("StatusDate")) and not has_status_date:
        findings.leave_out(
            "the status date, which moves no work in MS Project "
            f"(--status-date {status.date()} does)"
        )
    if settings.whole("CalendarUID", -1) not in plan.calendars:
        findings.warn(
            "The file names no calendar of its own as the project's, so its first is used, "
            "or else Monday to Friday with 8 hours a day"
        )
    if note_field(plan.settings) is None:
        findings.warn(
            "All 30 text fields are taken, so the constraints that are added cannot be undone"
        )


def _resources(plan: Plan, findings: Findings) -> None:
    people = [supply for supply in plan.supplies.values() if supply.works]
    for supply in plan.supplies.values():
        if len(list(supply.parts("Rates", "Rate"))) > 1:
            findings.leave_out("rate tables (costs stay as the file has them) of", supply.name)
        if min(supply.number("StandardRate"), supply.money("CostPerUse")) < 0:
            findings.warn(rulings.NEGATIVE_RATE, supply.name)
    if any(supply.flag("CanLevel") for supply in people):  # some writers never set it
        for supply in (supply for supply in people if not supply.flag("CanLevel", True)):
            findings.warn("These resources are levelled although Can Level is off", supply.name)


def _summary(plan: Plan, task: Task, findings: Findings) -> None:
    if any(assignment.at_work for assignment in plan.assignments[task]):
        findings.warn(ON_SUMMARY, task.title)
    elif any(assignment.supply for assignment in plan.assignments[task]) or task.money("FixedCost"):
        findings.leave_out("costs on summary tasks", task.title)
    if task.constraint not in _ON_SUMMARIES:
        findings.warn("These summary tasks have a constraint that is not used", task.title)


def _task(timing: Timing, findings: Findings) -> None:
    task = timing.task
    if task.flag("ExternalTask") or task.flag("IsSubproject"):
        findings.warn(
            "These tasks stand for work in another file, and keep their dates", task.title
        )
    elif timing.placed_by_hand and not task.started:
        findings.warn("Manually scheduled tasks stay where they are", task.title)
    elif task.number("LevelingDelay") and not task.started:
        findings.warn(
            "The plan was levelled before. Its delays are dropped, so its own dates will differ",
            task.title,
        )
    if any(
        cost < 0
        for cost in (task.money("FixedCost"), *(a.money("Cost") for a in timing.assignments))
    ):
        findings.warn(rulings.NEGATIVE_COST, task.title)
    if timing.mixed and not task.started:
        findings.warn(
            "The resources of these tasks keep different hours. If such a task moves, it is given "
            "time in which all of them work, which may be more than it needs",
            task.title,
        )


def _assignments(timing: Timing, findings: Findings) -> None:
    title = timing.task.title
    for assignment in timing.assignments:
        if assignment.supply is None and assignment.whole("ResourceUID", -1) not in _NOBODY:
            findings.warn("These tasks are assigned a resource that is not in the file", title)
        if assignment.has_stale_stretches(timing.calendar_of(assignment)):
            findings.leave_out("timephased work that disagrees with its assignment's dates")
        if assignment.at_work and timing.is_partial(assignment):
            findings.leave_out(
                "the gaps in split, contoured or partial assignments, whose peak is reserved for "
                "the whole task",
                title,
            )
