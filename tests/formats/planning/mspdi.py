"""Small MS Project XML files, spelt out. The plans begin on Monday 1 March 2027."""

from datetime import datetime

import deap_vega as dv
from deap_vega.analysis.critical_path import earliest_spans, to_schedule
from deap_vega.formats.planning.msproject.records import Record
from deap_vega.formats.planning.xml_file import XmlFile

FF, FS, SF, SS = range(4)


def at(day, hour=8, minute=0):
    """A moment in March 2027."""
    return datetime(2027, 3, day, hour, minute)


def hours(count):
    return f"PT{int(count)}H{round(count % 1 * 60)}M0S"


def tag(name, *parts, **fields):
    values = {k: v.isoformat() if isinstance(v, datetime) else v for k, v in fields.items()}
    inner = "".join(f"\n  <{key}>{value}</{key}>" for key, value in values.items())
    return f"\n<{name}>{inner}{''.join(parts)}\n</{name}>"


def task(uid, length, *parts, level=1, **fields):
    """`length` is in hours."""
    head = {"UID": uid, "ID": uid, "Name": f"T{uid}", "OutlineLevel": level}
    dates = {key: fields.pop(key) for key in ("Start", "Finish") if key in fields}
    return tag("Task", *parts, **head | dates | {"Duration": hours(length)} | fields)


def link(uid, kind=FS, lag=0, unit=7, **fields):
    return tag(
        "PredecessorLink", PredecessorUID=uid, Type=kind, LinkLag=lag, LagFormat=unit, **fields
    )


def resource(uid, *parts, **fields):
    return tag("Resource", *parts, **{"UID": uid, "Name": f"R{uid}", "Type": 1} | fields)


def assignment(task, resource, work, *parts, **fields):
    head = {"UID": 100 * task + abs(resource), "TaskUID": task, "ResourceUID": resource}
    return tag("Assignment", *parts, **head | {"Units": 1, "Work": hours(work)} | fields)


def stretch(start, finish, work, kind=1):
    return tag("TimephasedData", Type=kind, Start=start, Finish=finish, Unit=2, Value=hours(work))


def working(*shifts):
    times = (
        tag("WorkingTime", FromTime=f"{a:02}:00:00", ToTime=f"{b:02}:00:00") for a, b in shifts
    )
    return f"<DayWorking>{int(bool(shifts))}</DayWorking>" + tag("WorkingTimes", *times)


def week(days):
    """From DayType (Sunday is 1) to shifts."""
    return tag("WeekDays", *(tag("WeekDay", working(*own), DayType=n) for n, own in days.items()))


def period(first, last):
    return tag("TimePeriod", FromDate=first, ToDate=last)


def exception(first, last, *shifts, **fields):
    return tag("Exception", period(first, last), working(*shifts), **fields)


def calendar(uid, *parts, base=-1):
    own = {"UID": uid, "Name": f"C{uid}", "IsBaseCalendar": int(base < 0), "BaseCalendarUID": base}
    return tag("Calendar", *parts, **own)


def away(uid, first, last):
    return calendar(uid, tag("Exceptions", exception(at(first, 0), at(last, 23, 59))), base=1)


OFFICE = week({n: [(8, 12), (13, 17)] * (1 < n < 7) for n in range(1, 8)})


def plan(tasks, resources=(), assignments=(), calendars=(), standard="", **settings):
    body = tag(
        "Project",
        tag("Calendars", calendar(1, OFFICE, standard), *calendars),
        tag("Tasks", *tasks),
        tag("Resources", *resources),
        tag("Assignments", *assignments),
        **{"StartDate": at(1), "FinishDate": at(1), "CalendarUID": 1} | settings,
    )
    namespace = '<Project xmlns="http://schemas.microsoft.com/project">'
    return '<?xml version="1.0" encoding="UTF-8"?>' + body.replace("<Project>", namespace)


def read(folder, content, name="plan.xml", **options):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return dv.read(folder / name, **options)


def unlevelled(project):
    modes = {activity.id: activity.modes[0] for activity in project.activities}
    return to_schedule(project, modes, earliest_spans(project))


def dates(project):
    return {p.id: (p.start_time, p.finish_time) for p in unlevelled(project)}


def records(data, kind):
    """A file's tasks or assignments by UID."""
    found = Record(XmlFile(data).root, "").parts(f"{kind}s", kind)
    return {record.whole("UID"): record for record in found}
