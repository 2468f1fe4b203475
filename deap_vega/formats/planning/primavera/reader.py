"""An XER file as a project."""

from collections import Counter
from datetime import datetime, time, timedelta

from deap_vega.formats.findings import Findings
from deap_vega.formats.planning import rulings
from deap_vega.formats.planning.primavera import unused, writer
from deap_vega.formats.planning.primavera.activities import Activities
from deap_vega.formats.planning.primavera.names import Names
from deap_vega.formats.planning.primavera.plan import Plan
from deap_vega.formats.planning.primavera.resources import Resources
from deap_vega.formats.planning.primavera.tables import Row, Tables
from deap_vega.formats.planning.request import Candidate, Request, choose_project
from deap_vega.model import InputError, Phase, Project
from deap_vega.model.source import Source

_NEEDED = {
    "PROJECT": ("proj_id",),
    "CALENDAR": ("clndr_id", "clndr_data"),
    "TASK": ("task_id", "proj_id", "task_code", "target_drtn_hr_cnt"),
    "TASKPRED": ("task_id", "pred_task_id", "pred_type"),
    "TASKRSRC": ("task_id", "rsrc_id", "remain_qty"),
    "RSRCRATE": ("rsrc_id", "max_qty_per_hr"),
}


def read(data: bytes, request: Request) -> Project:
    tables, findings = Tables(data), Findings()
    for table, columns in _NEEDED.items():
        tables.require(table, *columns)
    names = Names(tables, request.encoding, findings)
    row, name = _choose(tables, names, request, findings)
    plan = Plan(tables, row, names, findings)
    if not plan.tasks:
        raise InputError(f"the project {name} has no activities to schedule")
    start, data_date = _start_and_data_date(plan, request)
    resources = Resources(plan, max(start, data_date))
    phases = _phases(plan)
    activities = Activities(plan, start, data_date)
    parts = [
        activities.activity(task, resources.mode(task), phases.get(task.row["wbs_id"]))
        for task in plan.tasks.values()
    ]
    calendar, parts = rulings.begin_at(start, plan.calendar, plan.period_seconds, parts)
    reported = data_date > start or any(part.progress for part in parts)
    writer.check_dates(plan)
    unused.report(plan)
    return findings.build(
        parts,
        list(resources),
        name=name,
        calendar=calendar,
        phases=list(phases.values()),
        status_date=data_date if reported else None,
        source=Source(".xer", data, row["proj_id"]),
    )


def _choose(tables: Tables, names: Names, request: Request, findings: Findings) -> tuple[Row, str]:
    """A project goes by its id, its name or its number. Its name is that of its top WBS node."""
    rows, sizes = tables["PROJECT"], Counter(row["proj_id"] for row in tables["TASK"])
    tops = (row for row in tables["PROJWBS"] if row["proj_node_flag"] == "Y")
    titles = {row["proj_id"]: names(row["wbs_name"]) for row in tops}
    candidates = [
        Candidate(sizes[key], (names(row["proj_short_name"]) or key, titles.get(key, ""), key))
        for row in rows
        for key in [row["proj_id"]]
    ]
    if strays := sizes.keys() - {row["proj_id"] for row in rows}:
        lost = (names(row["task_code"]) for row in tables["TASK"] if row["proj_id"] in strays)
        findings.warn("These tasks belong to no project of the file, and are left out", *lost)
    chosen = choose_project(candidates, request.project, findings)
    short, title, _ = candidates[chosen].names
    return rows[chosen], title or short or request.name


def _start_and_data_date(plan: Plan, request: Request) -> tuple[datetime, datetime]:
    data_date = plan.project.time("last_recalc_date")
    own = (task.actual_start or task.row.time("target_start_date") for task in plan.tasks.values())
    start = (
        plan.project.time("plan_start_date") or data_date or min(filter(None, own), default=None)
    )
    if start is None:
        raise plan.project.fault("the project has no start date")
    if request.status_date is not None:
        return start, datetime.combine(request.status_date, time.max) + timedelta.resolution
    return start, data_date or start


def _phases(plan: Plan) -> dict[str, Phase]:
    """The WBS nodes that hold activities, by key. Their ids are their codes, such as 1.2."""
    rows = {row["wbs_id"]: row for row in plan.own("PROJWBS") if row["proj_node_flag"] != "Y"}
    codes: dict[str, str] = {}
    for task in plan.tasks.values():
        key, path = task.row["wbs_id"], []
        while key in rows and key not in codes:
            if key in path:
                raise rows[key].fault(f"the WBS node above {task.id} lies within itself")
            path.append(key)
            key = rows[key]["parent_wbs_id"]
        for inner in reversed(path):
            codes[inner] = f"{codes.get(key, '')}.{plan.names(rows[inner]['wbs_short_name'])}"
            key = inner
    taken = set(plan.ids.values())
    plain = {key: codes[key][1:] for key in rows if key in codes}
    ids = rulings.unique_names({k: "WBS " * (c in taken) + c for k, c in plain.items()}, "WBS")
    return {
        key: Phase(
            id, name=plan.names(rows[key]["wbs_name"]), parent=ids.get(rows[key]["parent_wbs_id"])
        )
        for key, id in ids.items()
    }
