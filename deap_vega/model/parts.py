"""What a project is made of. Each part checks its own values; `Project` checks how they fit."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise

from deap_vega.model.errors import InputError
from deap_vega.model.limits import MAX_AMOUNT, MAX_MODES, MAX_PERIOD
from deap_vega.model.values import Money, money, text, whole

LINK_KINDS = ("FS", "SS", "FF", "SF")


def freeze(part: object, **fields: object) -> None:
    """Set the checked fields of a frozen dataclass."""
    vars(part).update(fields)


@dataclass(frozen=True)
class Availability:
    """A renewable resource's capacity from period `first` to period `last`, both included."""

    first: int
    last: int
    capacity: int

    def __post_init__(self) -> None:
        first = whole(self.first, "the first period of an availability", MAX_PERIOD)
        last = whole(self.last, "the last period of an availability", MAX_PERIOD, first)
        freeze(self, first=first, last=last, capacity=whole(self.capacity, "capacity", MAX_AMOUNT))


@dataclass(frozen=True, init=False)
class Resource:
    """A crew or machine (renewable: limited in each period) or a budget (limited in total).

    A capacity of None is unlimited. A renewable's unit cost is charged for each period.
    """

    name: str
    capacity: int | None
    renewable: bool
    unit_cost: Decimal
    availability: tuple[Availability, ...]

    def __init__(
        self,
        name: str,
        capacity: int | None = None,
        *,
        renewable: bool = True,
        unit_cost: Money = 0,
        availability: Iterable[Availability] = (),
    ) -> None:
        where = f"resource {text(name, 'a resource name', required=True)}"
        if not isinstance(renewable, bool):
            raise InputError(f"{where}: renewable must be true or false, not {renewable!r}")
        if capacity is not None:
            capacity = whole(capacity, f"{where}: capacity", MAX_AMOUNT)
        spans = tuple(sorted(availability, key=lambda span: span.first))
        if spans and not renewable:
            raise InputError(f"{where}: only a renewable resource can change its capacity")
        for before, after in pairwise(spans):
            if after.first <= before.last:
                raise InputError(f"{where}: two availabilities both cover period {after.first}")
        price = money(unit_cost, f"{where}: unit cost")
        freeze(self, name=name, capacity=capacity, renewable=renewable)
        freeze(self, unit_cost=price, availability=spans)

    def capacity_steps(self) -> list[tuple[int, int | None]]:
        """The capacity over time, as (first period, capacity) from period 0 on."""
        steps = {0: self.capacity}
        for span in self.availability:
            steps[span.first] = span.capacity
            steps[span.last + 1] = self.capacity
        return list(steps.items())

    @property
    def peak_capacity(self) -> int | None:
        if self.capacity is None:
            return None
        return max([self.capacity, *(span.capacity for span in self.availability)])


class Demands(Mapping[str, int]):
    """A read-only, hashable mapping from resource name to amount. Zeros are left out."""

    def __init__(self, amounts: Mapping[str, int]) -> None:
        checked = (
            (name, whole(n, f"demand for {name}", MAX_AMOUNT)) for name, n in amounts.items()
        )
        self._amounts = {name: amount for name, amount in checked if amount}

    def __getitem__(self, name: str) -> int:
        return self._amounts[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._amounts)

    def __len__(self) -> int:
        return len(self._amounts)

    def __hash__(self) -> int:
        return hash(frozenset(self._amounts.items()))

    def __repr__(self) -> str:
        return repr(self._amounts)


@dataclass(frozen=True, init=False)
class Mode:
    """One way to do an activity. A demand is per period if renewable, and otherwise in total."""

    duration: int
    demands: Mapping[str, int]
    fixed_cost: Decimal
    name: str

    def __init__(
        self,
        duration: int,
        demands: Mapping[str, int] | None = None,
        *,
        fixed_cost: Money = 0,
        name: str = "",
    ) -> None:
        freeze(
            self,
            duration=whole(duration, "duration", MAX_PERIOD),
            demands=Demands(demands or {}),
            fixed_cost=money(fixed_cost, "fixed cost"),
            name=text(name, "a mode name"),
        )


@dataclass(frozen=True)
class Link:
    """A link from a predecessor. `Link("A", "SS", 2)` means: this start >= A's start + 2."""

    predecessor: str
    kind: str = "FS"
    lag: int = 0

    def __post_init__(self) -> None:
        text(self.predecessor, "a predecessor", required=True)
        if self.kind not in LINK_KINDS:
            raise InputError(f"a link is FS, SS, FF or SF, not {self.kind!r}")
        freeze(self, lag=whole(self.lag, "lag", MAX_PERIOD, -MAX_PERIOD))

    def __str__(self) -> str:
        if self.lag:
            return f"{self.predecessor} {self.kind}{self.lag:+d}"
        return self.predecessor if self.kind == "FS" else f"{self.predecessor} {self.kind}"


@dataclass(frozen=True, init=False)
class Activity:
    """A piece of work, done in exactly one of its modes.

    A bare id among the predecessors is a finish-to-start link. An unnamed mode is named by its
    number from 1.
    """

    id: str
    modes: tuple[Mode, ...]
    predecessors: tuple[Link, ...]
    name: str
    earliest_start: int
    latest_finish: int | None

    def __init__(
        self,
        id: str,
        modes: Iterable[Mode],
        predecessors: Iterable[Link | str] = (),
        *,
        name: str = "",
        earliest_start: int = 0,
        latest_finish: int | None = None,
    ) -> None:
        where = f"activity {text(id, 'an activity id', required=True)}"
        if isinstance(predecessors, str):
            raise InputError(f"{where}: give the predecessors as a list, not as one string")
        if latest_finish is not None:
            latest_finish = whole(latest_finish, f"{where}: latest finish", MAX_PERIOD)
        links = (link if isinstance(link, Link) else Link(link) for link in predecessors)
        freeze(
            self,
            id=id,
            modes=_named(modes, where),
            predecessors=tuple(dict.fromkeys(links)),
            name=text(name, f"{where}: name"),
            earliest_start=whole(earliest_start, f"{where}: earliest start", MAX_PERIOD),
            latest_finish=latest_finish,
        )

    def mode(self, name: str) -> Mode | None:
        return next((mode for mode in self.modes if mode.name == name), None)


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


def repeated(names: Iterable[str]) -> list[str]:
    return [name for name, count in Counter(names).items() if count > 1]
