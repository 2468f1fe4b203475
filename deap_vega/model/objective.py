"""What to minimise, and by when."""

import math
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from deap_vega.model.errors import InputError
from deap_vega.model.limits import MAX_MONEY, MAX_PERIOD
from deap_vega.model.project import Project
from deap_vega.model.values import (
    AnyMoment,
    Moment,
    Money,
    Number,
    exact,
    freeze,
    money,
    round_money,
    to_decimal,
)

KINDS = ("cost", "makespan")


@dataclass(frozen=True)
class Objective:
    """`cost` minimises cost + period cost x makespan; `makespan` the finish alone.

    `deadline` limits the makespan. Where work goes on while the project's calendar is off, that
    cannot tell a Friday from the Sunday after it, so a date is then kept as `deadline_date` too.
    """

    kind: str = "cost"
    period_cost: Decimal = Decimal(1)
    deadline: Number | None = None
    deadline_date: date | None = None

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise InputError(f"the objective is cost or makespan, not {self.kind!r}")
        freeze(self, period_cost=money(self.period_cost, "period cost"))
        if self.deadline is not None:
            freeze(self, deadline=exact(self.deadline, "deadline", MAX_PERIOD))

    @classmethod
    def of(
        cls,
        project: Project,
        kind: str | None = None,
        period_cost: Money | None = None,
        deadline: AnyMoment | None = None,
    ) -> "Objective":
        """The objective for a project: what is given here, else the project's own settings."""
        if period_cost is None:
            period_cost = 1 if project.period_cost is None else project.period_cost
        objective = cls(
            kind or _default_kind(project),
            money(period_cost, "period cost"),
            *_deadlines(project, project.deadline if deadline is None else deadline),
        )
        if objective.value(project.greatest_cost, project.horizon) > MAX_MONEY:
            raise InputError(
                f"with a period cost of {period_cost} the objective can pass "
                f"the limit of {MAX_MONEY:,}"
            )
        if project.calendar:  # refused now, and not when the answer is written
            latest = max(project.clock.period(project.horizon), objective.deadline or 0)
            project.calendar.day(math.ceil(latest))
        return objective

    @property
    def limit(self) -> Moment | None:
        """The deadline in its most exact form, as `check` takes it."""
        return self.deadline_date or self.deadline

    def value(self, cost: Decimal | Number, makespan: Number) -> Decimal:
        """Money is rounded to the cent once, here."""
        if self.kind == "makespan":
            return to_decimal(makespan)
        return round_money(Fraction(cost) + Fraction(self.period_cost) * makespan)


def _default_kind(project: Project) -> str:
    """A planning tool's plan has prices, but as a rule no choice that changes what it costs."""
    choices = any(len(a.open_modes) > 1 or a.late_cost for a in project.activities)
    from_tool = project.source or (project.calendar is not None and project.calendar.hours)
    return "cost" if project.has_prices and (choices or not from_tool) else "makespan"


def _deadlines(project: Project, deadline: AnyMoment | None) -> tuple[Number | None, date | None]:
    if not isinstance(deadline, date):
        return None if deadline is None else exact(deadline, "deadline", MAX_PERIOD), None
    if project.calendar is None:
        raise InputError("a deadline can be a date only if the project has a start date")
    clock = project.clock
    return clock.period(clock.at_finish(deadline)), deadline if clock.uneven else None
