"""Activities, their links and progress, and the phases that group them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal

from deap_vega.model.errors import InputError
from deap_vega.model.limits import MAX_MODES, MAX_PERIOD
from deap_vega.model.modes import Mode
from deap_vega.model.resources import optional_calendar
from deap_vega.model.values import (
    AnyMoment,
    AnyNumber,
    Moment,
    Money,
    Number,
    exact,
    flag,
    freeze,
    moment,
    money,
    number_text,
    optional_moment,
    repeated,
    text,
    whole,
)
from deap_vega.model.work_calendar import WorkCalendar

LINK_KINDS = ("FS", "SS", "FF", "SF")


@dataclass(frozen=True, init=False)
class Link:
    """A link from an activity or a phase. `Link("A", "SS", 2)`: this start >= A's start + 2.

    The lag counts in `calendar` (by default the project's), or in days of 24 hours if `elapsed`.
    With a calendar and no lag, the link waits for that calendar's next working moment.
    """

    predecessor: str
    kind: str = "FS"
    lag: Number = 0
    elapsed: bool = False
    calendar: WorkCalendar | None = None

    def __init__(
        self,
        predecessor: str,
        kind: str = "FS",
        lag: AnyNumber = 0,
        *,
        elapsed: bool = False,
        calendar: WorkCalendar | None = None,
    ) -> None:
        if kind not in LINK_KINDS:
            raise InputError(f"a link is FS, SS, FF or SF, not {kind!r}")
        amount = exact(lag, "lag", MAX_PERIOD, -MAX_PERIOD)
        freeze(
            self,
            predecessor=text(predecessor, "a predecessor", required=True),
            kind=kind,
            lag=amount,
            elapsed=flag(elapsed, "elapsed") and amount != 0,
            calendar=optional_calendar(calendar, "a link") if not elapsed else None,
        )

    @property
    def from_start(self) -> bool:
        return self.kind[0] == "S"

    @property
    def to_finish(self) -> bool:
        return self.kind[1] == "F"

    @property
    def lag_text(self) -> str:
        return "+" * (self.lag >= 0) + number_text(self.lag) + "ed" * self.elapsed

    def __str__(self) -> str:
        if self.lag:
            return f"{self.predecessor} {self.kind}{self.lag_text}"
        return self.predecessor if self.kind == "FS" else f"{self.predecessor} {self.kind}"


@dataclass(frozen=True, init=False)
class Progress:
    """What has happened to an activity: it is finished, or has `remaining` periods to go.

    The rest goes on at the status date, or at `resume` if that is later, before any other work.
    With `retained_logic` it waits for its predecessors and resources instead.
    """

    actual_start: Moment
    actual_finish: Moment | None
    remaining: Number | None
    resume: Moment | None
    retained_logic: bool

    def __init__(
        self,
        actual_start: AnyMoment,
        actual_finish: AnyMoment | None = None,
        *,
        remaining: AnyNumber | None = None,
        resume: AnyMoment | None = None,
        retained_logic: bool = False,
    ) -> None:
        if (actual_finish is None) == (remaining is None):
            raise InputError("progress has either an actual finish or a remaining duration")
        if remaining is not None:
            remaining = exact(remaining, "remaining duration", MAX_PERIOD)
        under_way = actual_finish is None
        freeze(
            self,
            actual_start=moment(actual_start, "actual start"),
            actual_finish=optional_moment(actual_finish, "actual finish"),
            remaining=remaining,
            resume=optional_moment(resume, "resume") if under_way else None,
            retained_logic=flag(retained_logic, "retained logic") and under_way,
        )


@dataclass(frozen=True, init=False)
class Activity:
    """A piece of work, done in exactly one of its modes.

    A bare id among the predecessors is a finish-to-start link. An unnamed mode is named by its
    number from 1. `latest_finish` must be met. `due` may be missed, at `late_cost` for each
    period; with no such cost, the least lateness comes before the objective. An activity that is
    `pinned` to a start, or has `progress`, runs in its first mode. The planned dates are those of
    the planner's own file: they are compared with, and bind nothing.
    """

    id: str
    modes: tuple[Mode, ...]
    predecessors: tuple[Link, ...]
    name: str
    earliest_start: Moment
    latest_finish: Moment | None
    phase: str | None
    calendar: WorkCalendar | None
    ignore_resource_calendars: bool
    due: Moment | None
    late_cost: Decimal | None
    pinned: Moment | None
    progress: Progress | None
    as_late_as_possible: bool
    planned_start: Moment | None
    planned_finish: Moment | None

    def __init__(
        self,
        id: str,
        modes: Iterable[Mode],
        predecessors: Iterable[Link | str] = (),
        *,
        name: str = "",
        earliest_start: AnyMoment = 0,
        latest_finish: AnyMoment | None = None,
        phase: str | None = None,
        calendar: WorkCalendar | None = None,
        ignore_resource_calendars: bool = False,
        due: AnyMoment | None = None,
        late_cost: Money | None = None,
        pinned: AnyMoment | None = None,
        progress: Progress | None = None,
        as_late_as_possible: bool = False,
        planned_start: AnyMoment | None = None,
        planned_finish: AnyMoment | None = None,
    ) -> None:
        where = f"activity {text(id, 'an activity id', required=True)}"
        if late_cost is not None and due is None:
            raise InputError(f"{where}: a late cost needs a due date")
        if progress is not None and not isinstance(progress, Progress):
            raise InputError(f"{where}: the progress must be a Progress, not {progress!r}")
        freeze(self, id=id, modes=_named(modes, where), predecessors=_links(predecessors, where))
        try:
            freeze(
                self,
                name=text(name, "name"),
                earliest_start=moment(earliest_start, "earliest start"),
                latest_finish=optional_moment(latest_finish, "latest finish"),
                phase=None if phase is None else text(phase, "phase", required=True),
                calendar=optional_calendar(calendar, "calendar"),
                ignore_resource_calendars=flag(ignore_resource_calendars, "ignoring calendars"),
                due=optional_moment(due, "due"),
                late_cost=None if late_cost is None else money(late_cost, "late cost"),
                pinned=optional_moment(pinned, "pinned"),
                progress=progress,
                as_late_as_possible=flag(as_late_as_possible, "as late as possible"),
                planned_start=optional_moment(planned_start, "planned start"),
                planned_finish=optional_moment(planned_finish, "planned finish"),
            )
        except InputError as error:
            raise error.within(where) from None

    def mode(self, name: str) -> Mode | None:
        return next((mode for mode in self.modes if mode.name == name), None)

    @property
    def finished(self) -> bool:
        return self.progress is not None and self.progress.actual_finish is not None

    @property
    def fixed(self) -> bool:
        """Whether its times are settled, whatever its links and resources say."""
        return not self.progress.retained_logic if self.progress else self.pinned is not None

    @property
    def open_modes(self) -> tuple[Mode, ...]:
        """The modes that are still to choose from."""
        return self.modes[:1] if self.progress or self.pinned is not None else self.modes

    def remaining(self, mode: Mode) -> Number:
        """The duration that is still to be worked."""
        return (self.progress.remaining or 0) if self.progress else mode.duration


@dataclass(frozen=True, init=False)
class Phase:
    """A summary of the activities and phases that name it. It takes no time of its own.

    A link into it binds all of its activities, and a link from its finish waits for all.
    """

    id: str
    predecessors: tuple[Link, ...]
    name: str
    parent: str | None

    def __init__(
        self,
        id: str,
        predecessors: Iterable[Link | str] = (),
        *,
        name: str = "",
        parent: str | None = None,
    ) -> None:
        where = f"phase {text(id, 'a phase id', required=True)}"
        freeze(
            self,
            id=id,
            predecessors=_links(predecessors, where),
            name=text(name, f"{where}: name"),
            parent=None if parent is None else text(parent, f"{where}: parent", required=True),
        )


def _links(predecessors: Iterable[Link | str], where: str) -> tuple[Link, ...]:
    if isinstance(predecessors, str):
        raise InputError(f"{where}: give the predecessors as a list, not as one string")
    return tuple(dict.fromkeys(own if isinstance(own, Link) else Link(own) for own in predecessors))


def _named(modes: Iterable[Mode], where: str) -> tuple[Mode, ...]:
    given = list(modes)
    if not all(isinstance(mode, Mode) for mode in given):
        raise InputError(f"{where}: each mode must be a Mode, such as Mode(3, {{'Crew': 2}})")
    named = tuple(m if m.name else replace(m, name=str(i)) for i, m in enumerate(given, 1))
    if not named:
        raise InputError(f"{where} has no mode")
    whole(len(named), f"{where}: the number of modes", MAX_MODES)
    for name in repeated(mode.name for mode in named):
        raise InputError(f"{where} has two modes named {name}")
    return named
