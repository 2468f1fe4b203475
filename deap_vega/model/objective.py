"""What to minimise, and by when."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from deap_vega.model.errors import InputError
from deap_vega.model.limits import MAX_MONEY, MAX_PERIOD
from deap_vega.model.parts import freeze
from deap_vega.model.project import Project
from deap_vega.model.values import Money, money, whole

KINDS = ("cost", "makespan")


@dataclass(frozen=True)
class Objective:
    """`cost` minimises cost + period cost x makespan; `makespan` the finish alone."""

    kind: str = "cost"
    period_cost: Decimal = Decimal(1)
    deadline: int | None = None

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise InputError(f"the objective is cost or makespan, not {self.kind!r}")
        freeze(self, period_cost=money(self.period_cost, "period cost"))
        if self.deadline is not None:
            freeze(self, deadline=whole(self.deadline, "deadline", MAX_PERIOD))

    @classmethod
    def of(
        cls,
        project: Project,
        kind: str | None = None,
        period_cost: Money | None = None,
        deadline: int | date | None = None,
    ) -> "Objective":
        """The objective for a project: what is given here, else the project's own settings."""
        if period_cost is None:
            period_cost = 1 if project.period_cost is None else project.period_cost
        if isinstance(deadline, date):
            if project.calendar is None:
                raise InputError("a deadline can be a date only if the project has a start date")
            deadline = project.calendar.finish_period(deadline)
        objective = cls(
            kind or ("cost" if project.has_prices else "makespan"),
            money(period_cost, "period cost"),
            project.deadline if deadline is None else deadline,
        )
        if objective.value(project.greatest_cost, project.horizon) > MAX_MONEY:
            raise InputError(
                f"with a period cost of {period_cost} the objective can pass "
                f"the limit of {MAX_MONEY:,}"
            )
        if project.calendar:  # refused now, and not when the answer is written
            project.calendar.day(max(project.horizon, objective.deadline or 0))
        return objective

    def value(self, cost: Decimal, makespan: int) -> Decimal:
        return Decimal(makespan) if self.kind == "makespan" else cost + self.period_cost * makespan
