"""Reading the JSON project format, which holds everything that the model does."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from deap_vega.formats.files import quote
from deap_vega.formats.stored.calendars import named_calendars, project_calendar
from deap_vega.formats.stored.json_values import Node, loads
from deap_vega.model import (
    Activity,
    Availability,
    Estimate,
    Link,
    Mode,
    Phase,
    Progress,
    Project,
    Resource,
    WorkCalendar,
)
from deap_vega.model.values import Number

_TYPES = {"renewable": True, "nonrenewable": False}
_PROJECT_KEYS = (
    *("format", "name", "calendar", "deadline", "period_cost", "resources", "activities"),
    *("calendars", "phases", "status_date", "warnings", "unused"),
)
_RESOURCE_KEYS = (
    *("name", "type", "capacity", "unit_cost", "availability"),
    *("calendar", "days_off", "strict"),
)
MOMENTS = ("latest_finish", "due", "pinned", "planned_start", "planned_finish")
SWITCHES = ("ignore_resource_calendars", "as_late_as_possible")
POINTS = ("optimistic", "most_likely", "pessimistic")
_ACTIVITY_KEYS = (
    *("id", "name", "predecessors", "earliest_start", *MOMENTS, "modes"),
    *("phase", "calendar", "late_cost", "progress", *SWITCHES),
)


def parse(text: str, name: str) -> Project:
    return project_from_dict(loads(text), name)


def project_from_dict(data: Any, name: str = "") -> Project:
    """The project that `data` describes. `name` is for one that states none."""
    root = Node(data)
    if "status" in root.fields():
        raise root.fault("this is a result, not a project")
    root.check_format()
    root.fields(_PROJECT_KEYS)
    parts = _Parts(named_calendars(root))
    return Project(
        [parts.activity(node) for node in root["activities"].items()],
        [parts.resource(node) for node in root.each("resources")],
        name=root.get("name", Node.text, name),
        calendar=root.get("calendar", project_calendar, None),
        deadline=root.get("deadline", Node.moment, None),
        period_cost=root.get("period_cost", Node.number, None),
        phases=[parts.phase(node) for node in root.each("phases")],
        status_date=root.get("status_date", Node.moment, None),
        warnings=[node.text() for node in root.each("warnings")],
        unused=[node.text() for node in root.each("unused")],
    )


class _Parts:
    """Reads the parts that can name a calendar."""

    def __init__(self, calendars: Mapping[str, WorkCalendar]) -> None:
        self._calendars = calendars

    def resource(self, node: Node) -> Resource:
        node.fields(_RESOURCE_KEYS)
        if (kind := node["type"].text()) not in _TYPES:
            advice = "use renewable or nonrenewable"
            raise node["type"].fault(f"{quote(kind)} is not supported; {advice}")
        return node.build(
            Resource,
            node["name"].text(),
            node.get("capacity", Node.exact, None),
            renewable=_TYPES[kind],
            unit_cost=node.get("unit_cost", Node.number, Decimal(0)),
            availability=[_availability(span) for span in node.each("availability")],
            calendar=node.get("calendar", self._calendar, None),
            days_off=[_period_or_date(day) for day in node.each("days_off")],
            strict=node.get("strict", Node.flag, True),
        )

    def activity(self, node: Node) -> Activity:
        fields = node.fields(_ACTIVITY_KEYS)
        return node.build(
            Activity,
            node["id"].text(),
            [_mode(mode) for mode in node["modes"].items()],
            [self._link(link) for link in node.each("predecessors")],
            name=node.get("name", Node.text, ""),
            earliest_start=node.get("earliest_start", Node.moment, None) or 0,
            phase=node.get("phase", Node.text, None),
            calendar=node.get("calendar", self._calendar, None),
            late_cost=node.get("late_cost", Node.number, None),
            progress=node.get("progress", _progress, None),
            **{key: node.get(key, Node.moment, None) for key in MOMENTS if key in fields},
            **{key: node.get(key, Node.flag, False) for key in SWITCHES if key in fields},
        )

    def phase(self, node: Node) -> Phase:
        node.fields(("id", "name", "parent", "predecessors"))
        return node.build(
            Phase,
            node["id"].text(),
            [self._link(link) for link in node.each("predecessors")],
            name=node.get("name", Node.text, ""),
            parent=node.get("parent", Node.text, None),
        )

    def _link(self, node: Node) -> Link:
        if not isinstance(node.value, dict):
            return node.build(Link, node.text())
        node.fields(("id", "type", "lag", "elapsed", "calendar"))
        return node.build(
            Link,
            node["id"].text(),
            node.get("type", Node.text, "FS"),
            node.get("lag", Node.exact, None) or 0,
            elapsed=node.get("elapsed", Node.flag, False),
            calendar=node.get("calendar", self._calendar, None),
        )

    def _calendar(self, node: Node) -> WorkCalendar:
        if node.text() not in self._calendars:
            raise node.fault(f'there is no calendar {quote(node.text())} under "calendars"')
        return self._calendars[node.text()]


def _period_or_date(node: Node) -> int | date:
    moment = node.moment()
    return moment if isinstance(moment, date) else node.whole()


def _availability(node: Node) -> Availability:
    node.fields(("from", "to", "capacity"))
    first, last = _period_or_date(node["from"]), _period_or_date(node["to"])
    return node.build(Availability, first, last, node["capacity"].exact())


def _progress(node: Node) -> Progress:
    node.fields(("actual_start", "actual_finish", "remaining", "resume", "retained_logic"))
    return node.build(
        Progress,
        node["actual_start"].moment(),
        node.get("actual_finish", Node.moment, None),
        remaining=node.get("remaining", Node.exact, None),
        resume=node.get("resume", Node.moment, None),
        retained_logic=node.get("retained_logic", Node.flag, False),
    )


def _mode(node: Node) -> Mode:
    node.fields(("name", "duration", "fixed_cost", "demands", "elapsed", "work", "estimate"))
    return node.build(
        Mode,
        node["duration"].exact(),
        node.get("demands", _amounts, None),
        fixed_cost=node.get("fixed_cost", Node.number, Decimal(0)),
        name=node.get("name", Node.text, ""),
        elapsed=node.get("elapsed", Node.flag, False),
        work=node.get("work", _amounts, None),
        estimate=node.get("estimate", _estimate, None),
    )


def _estimate(node: Node) -> Estimate:
    node.fields((*POINTS, "distribution"))
    distribution = node.get("distribution", Node.text, "triangular")
    return node.build(Estimate, *(node[key].exact() for key in POINTS), distribution)


def _amounts(node: Node) -> dict[str, Number]:
    return {name: node[name].exact() for name in node.fields()}
