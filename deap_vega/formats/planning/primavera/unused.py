"""What an XER file holds that has no part in the schedule."""

from deap_vega.formats.planning.primavera.plan import DERIVED, Plan

_READ = (
    *("PROJECT", "CALENDAR", "SCHEDOPTIONS", "PROJWBS", "TASK", "TASKPRED", "TASKRSRC"),
    *("RSRC", "RSRCRATE", "RSRCCURVDATA", "PROJCOST"),
)
_CONTENTS = {
    "activity codes": ("ACTVTYPE", "ACTVCODE", "TASKACTV"),
    "project codes": ("PCATTYPE", "PCATVAL", "PROJPCAT"),
    "resource codes": ("RCATTYPE", "RCATVAL", "RSRCRCAT"),
    "user-defined fields": ("UDFTYPE", "UDFVALUE"),
    "notebooks": ("MEMOTYPE", "TASKMEMO", "WBSMEMO", "TASKNOTE"),
    "steps": ("TASKPROC",),
    "roles": ("ROLES", "ROLERATE", "RSRCROLE"),
    "currencies": ("CURRTYPE",),
    "the organisation": ("OBS", "POBS"),
    "cost accounts": ("ACCOUNT", "COSTTYPE"),
    "units of measure": ("UMEASURE",),
    "documents": ("DOCUMENT", "DOCCATG", "TASKDOC"),
    "financial periods": ("FINTMPL", "FINDATES", "TASKFIN", "TRSRCFIN"),
}
_WORDS = {table: words for words, tables in _CONTENTS.items() for table in tables}


def report(plan: Plan) -> None:
    _tables(plan)
    findings = plan.findings
    for key, row in plan.rows.items():
        id, unfinished = plan.ids[key], not row["act_end_date"]
        if row["task_type"] in DERIVED:
            what = "level-of-effort and WBS summary activities"
            if unfinished and plan.assignments[key]:
                findings.warn(f"The resources of {what} are not levelled or priced", id)
            findings.leave_out(f"{what}, which Primavera dates from the others", id)
        elif unfinished:
            if row["expect_end_date"]:
                findings.leave_out("expected finishes, which move with their tasks", id)
            if row["priority_type"] not in ("", "PT_Normal"):
                findings.leave_out("levelling priorities", id)
            if row["external_late_end_date"]:
                findings.leave_out("late finishes that other projects ask for", id)
    if plan.option("level_all_rsrc_flag", "Y") == "N":
        findings.warn("All resources are levelled, although the file's options choose only some")


def _tables(plan: Plan) -> None:
    """Our own undo notes do not count."""
    ours = plan.notes.field or None
    for name in plan.tables.names:
        if name not in _READ and any(row["udf_type_id"] != ours for row in plan.tables[name]):
            plan.findings.leave_out(
                "tables that are handed back as they are", _WORDS.get(name, name)
            )
