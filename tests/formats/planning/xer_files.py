"""Small XER files, and schedules for them. Day 7 of January 2030 is a Monday."""

from dataclasses import replace
from datetime import date, datetime

from deap_vega.analysis.as_late import slide_late
from deap_vega.analysis.critical_path import earliest_spans, to_schedule
from deap_vega.formats.planning.primavera import reader
from deap_vega.formats.planning.request import Request

OFFICE, EVERY_DAY = "1", "2"


def jan(day, hour=8):
    return datetime(2030, 1, day, hour)


def calendar_data(days=(2, 3, 4, 5, 6), shift="s|08:00|f|16:00", special=None):
    work = f"(0||0({shift})())"
    week = "\x7f\x7f  ".join(f"(0||{d}()({work * (d in days)}))" for d in range(1, 8))
    others = "".join(
        f"(0||{i}(d|{(day - date(1899, 12, 30)).days})({work * works}))"
        for i, (day, works) in enumerate((special or {}).items())
    )
    return f"(0||CalendarData()((0||DaysOfWeek()({week}))(0||Exceptions()({others}))))"


def calendar(id, data=None, **more):
    cells = {"clndr_id": id, "clndr_name": f"Calendar {id}", "day_hr_cnt": 8}
    return cells | {"clndr_data": calendar_data() if data is None else data} | more


def task(code, hours=8, **more):
    cells = {"task_id": code, "proj_id": 1, "clndr_id": OFFICE, "task_type": "TT_Task"}
    times = {"target_drtn_hr_cnt": hours, "remain_drtn_hr_cnt": hours}
    return cells | {"task_code": code, "task_name": f"Work {code}"} | times | more


def dated(start, finish):
    return {
        **dict.fromkeys(("early_start_date", "restart_date", "target_start_date"), start),
        **dict.fromkeys(("early_end_date", "reend_date", "target_end_date"), finish),
    }


def link(before, after, kind="FS", lag=0):
    return {"task_id": after, "pred_task_id": before, "pred_type": f"PR_{kind}", "lag_hr_cnt": lag}


def resource(name, kind="RT_Labor", **more):
    return {"rsrc_id": name, "rsrc_name": name, "rsrc_type": kind, "clndr_id": OFFICE} | more


def rate(name, limit=1, price=0, since=datetime(2029, 1, 1)):
    return {"rsrc_id": name, "max_qty_per_hr": limit, "cost_per_qty": price, "start_date": since}


def job(code, name, units=8, per_hour=1, **more):
    cells = {"task_id": code, "rsrc_id": name, "remain_qty": units}
    return cells | {"remain_qty_per_hr": per_hour} | more


def xer(tasks, links=(), *, project=None, options=None, encoding="cp1252", **others):
    head = {"proj_id": 1, "proj_short_name": "DEPOT", "clndr_id": OFFICE}
    dates = {"plan_start_date": jan(7), "last_recalc_date": jan(7)}
    tables = {
        "CURRTYPE": [{"curr_id": 1, "curr_symbol": "$"}],
        "PROJECT": [head | dates | (project or {})],
        "CALENDAR": [calendar(OFFICE), calendar(EVERY_DAY, calendar_data(range(1, 8)))],
        "SCHEDOPTIONS": [{"proj_id": 1} | (options or {})],
        "TASK": tasks,
        "TASKPRED": links,
    } | others
    lines = ["ERMHDR\t20.12\t2030-01-04\tProject\tplanner\tplanner\tdb\tProject Management\tUSD"]
    for name, rows in tables.items():
        columns = list(dict.fromkeys(column for row in rows for column in row)) or ["id"]
        lines += [f"%T\t{name}", "\t".join(["%F", *columns])]
        lines += ["\t".join(["%R", *(_cell(row.get(c, "")) for c in columns)]) for row in rows]
    return "\r\n".join([*lines, "%E", ""]).encode(encoding)


def _cell(value):
    return f"{value:%Y-%m-%d %H:%M}" if isinstance(value, datetime) else str(value)


def read(data, **request):
    return reader.read(data, Request("plan", **request))


def scheduled(project, **delayed):
    """The critical-path schedule, with some activities held back to these moments."""
    held = [
        replace(a, earliest_start=delayed.get(a.id, a.earliest_start)) for a in project.activities
    ]
    later = replace(project, activities=held)
    modes = {activity.id: activity.modes[0] for activity in held}
    return to_schedule(project, modes, slide_late(later, modes, earliest_spans(later), False))


def times(data, **request):
    return {p.id: (p.start_time, p.finish_time) for p in scheduled(read(data, **request))}


def warned(project, *words):
    return any(all(word in warning for word in words) for warning in project.warnings)
