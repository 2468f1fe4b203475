"""The JSON project format, version 1. It holds everything that the model does."""

import json
from datetime import date
from decimal import Decimal
from typing import Any

from deap_vega.formats.dates import DAY_NAMES, parse_working_days
from deap_vega.formats.files import quote
from deap_vega.formats.json_values import FORMAT, Node, json_money, loads
from deap_vega.model import Activity, Availability, Calendar, Link, Mode, Project, Resource

_TYPES = {"renewable": True, "nonrenewable": False}


def parse(text: str, name: str) -> Project:
    return project_from_dict(loads(text), name)


def render(project: Project) -> str:
    return json.dumps(project_to_dict(project), indent=2, ensure_ascii=False) + "\n"


def project_to_dict(project: Project) -> dict[str, Any]:
    """The project as JSON-ready values. What has its default value is left out."""
    return _given(
        format=FORMAT,
        name=project.name or None,
        calendar=project.calendar and _calendar_to_dict(project.calendar),
        deadline=project.deadline,
        period_cost=json_money(project.period_cost),
        resources=[_resource_to_dict(resource) for resource in project.resources],
        activities=[_activity_to_dict(activity) for activity in project.activities],
    )


def _given(**fields: Any) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value is not None}


def _calendar_to_dict(calendar: Calendar) -> dict[str, Any]:
    return _given(
        start_date=calendar.start.isoformat(),
        working_days=[DAY_NAMES[day][:3] for day in calendar.working_days],
        holidays=[day.isoformat() for day in calendar.holidays] or None,
    )


def _resource_to_dict(resource: Resource) -> dict[str, Any]:
    spans = [{"from": s.first, "to": s.last, "capacity": s.capacity} for s in resource.availability]
    return _given(
        name=resource.name,
        type="renewable" if resource.renewable else "nonrenewable",
        capacity=resource.capacity,
        unit_cost=json_money(resource.unit_cost) or None,
        availability=spans or None,
    )


def _activity_to_dict(activity: Activity) -> dict[str, Any]:
    return _given(
        id=activity.id,
        name=activity.name or None,
        predecessors=[_link_to_json(link) for link in activity.predecessors] or None,
        earliest_start=activity.earliest_start or None,
        latest_finish=activity.latest_finish,
        modes=[_mode_to_dict(mode, number) for number, mode in enumerate(activity.modes, 1)],
    )


def _link_to_json(link: Link) -> str | dict[str, Any]:
    if link.kind == "FS" and not link.lag:
        return link.predecessor
    return {"id": link.predecessor, "type": link.kind, "lag": link.lag}


def _mode_to_dict(mode: Mode, number: int) -> dict[str, Any]:
    return _given(
        name=None if mode.name == str(number) else mode.name,
        duration=mode.duration,
        fixed_cost=json_money(mode.fixed_cost) or None,
        demands=dict(sorted(mode.demands.items())) or None,
    )


def project_from_dict(data: Any, name: str = "") -> Project:
    """The project that `data` describes. `name` is for one that states none."""
    root = Node(data)
    if "status" in root.fields():
        raise root.fault("this is a result, not a project")
    root.check_format()
    root.fields(
        ("format", "name", "calendar", "deadline", "period_cost", "resources", "activities")
    )
    return Project(
        [_activity(node) for node in root["activities"].items()],
        [_resource(node) for node in root.each("resources")],
        name=root.get("name", Node.text, name),
        calendar=root.get("calendar", _calendar, None),
        deadline=root.get("deadline", Node.whole, None),
        period_cost=root.get("period_cost", Node.number, None),
    )


def _calendar(node: Node) -> Calendar:
    node.fields(("start_date", "working_days", "holidays"))
    return node.build(
        Calendar,
        _date(node["start_date"]),
        node.get("working_days", _working_days, [0, 1, 2, 3, 4]),
        [_date(day) for day in node.each("holidays")],
    )


def _working_days(node: Node) -> list[int]:
    return [day for item in node.items() for day in item.build(parse_working_days, item.text())]


def _date(node: Node) -> date:
    text = node.text()
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise node.fault(f"expected a date such as 2027-03-01, found {quote(text)}") from None


def _resource(node: Node) -> Resource:
    node.fields(("name", "type", "capacity", "unit_cost", "availability"))
    if (kind := node["type"].text()) not in _TYPES:
        raise node["type"].fault(f"{quote(kind)} is not supported; use renewable or nonrenewable")
    return node.build(
        Resource,
        node["name"].text(),
        node.get("capacity", Node.whole, None),
        renewable=_TYPES[kind],
        unit_cost=node.get("unit_cost", Node.number, Decimal(0)),
        availability=[_availability(span) for span in node.each("availability")],
    )


def _availability(node: Node) -> Availability:
    keys = ("from", "to", "capacity")
    node.fields(keys)
    return node.build(Availability, *(node[key].whole() for key in keys))


def _activity(node: Node) -> Activity:
    node.fields(("id", "name", "predecessors", "earliest_start", "latest_finish", "modes"))
    return node.build(
        Activity,
        node["id"].text(),
        [_mode(mode) for mode in node["modes"].items()],
        [_link(link) for link in node.each("predecessors")],
        name=node.get("name", Node.text, ""),
        earliest_start=node.get("earliest_start", Node.whole, 0),
        latest_finish=node.get("latest_finish", Node.whole, None),
    )


def _link(node: Node) -> Link:
    if not isinstance(node.value, dict):
        return node.build(Link, node.text())
    node.fields(("id", "type", "lag"))
    kind, lag = node.get("type", Node.text, "FS"), node.get("lag", Node.whole, 0)
    return node.build(Link, node["id"].text(), kind, lag)


def _mode(node: Node) -> Mode:
    node.fields(("name", "duration", "fixed_cost", "demands"))
    demands: dict[str, int] = node.get("demands", _demands, {})
    return node.build(
        Mode,
        node["duration"].whole(),
        demands,
        fixed_cost=node.get("fixed_cost", Node.number, Decimal(0)),
        name=node.get("name", Node.text, ""),
    )


def _demands(node: Node) -> dict[str, int]:
    return {name: node[name].whole() for name in node.fields()}
