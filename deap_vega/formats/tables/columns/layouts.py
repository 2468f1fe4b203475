"""The kinds of table. The vocabulary has a section with each one's columns."""

from dataclasses import dataclass

ID_COLUMNS = ("id", "wbs", "label", "row number", "outline number")
DURATION_COLUMNS = ("duration", "most likely", "three points")
CRASH_COLUMNS = ("crash duration", "greatest reduction")
LINK_COLUMNS = ("predecessors", "successors")


@dataclass(frozen=True)
class Layout:
    name: str
    # Each of these needs one of its columns. A refusal asks for the first.
    needs: tuple[tuple[str, ...], ...] = ()
    # The columns that may not be misspelt, and whose titles no resource can have.
    core: tuple[str, ...] = ()


ACTIVITIES = Layout(
    "activities",
    ((*ID_COLUMNS, "name", "from node"), (*DURATION_COLUMNS, "planned finish", "planned start")),
    (
        *("id", "name", "predecessors", "mode", "duration", "fixed cost"),
        *("earliest start", "latest finish"),
    ),
)
RESOURCES = Layout("resources", (("name", "id"),), ("name", "type", "capacity", "unit cost"))
AVAILABILITY = Layout(
    "availability",
    (("resource",), ("from",), ("to",), ("capacity",)),
    ("resource", "from", "to", "capacity"),
)
LINKS = Layout(
    "links",
    (("predecessor", "successor"), ("successor", "activity"), ("predecessor", "activity")),
)
ASSIGNMENTS = Layout("assignments", (("activity",), ("resource",)))
ESTIMATES = Layout(
    "estimates", (("activity",), ("optimistic",), ("most likely",), ("pessimistic",))
)
CALENDARS = Layout("calendars", (("calendar",), ("days",), ("hours",)))
# These two have labels or bare dates, and no header.
SETTINGS, HOLIDAYS = Layout("project"), Layout("holidays")
