"""People, their vacations and rates, and what each task needs of them."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from fractions import Fraction

from deap_vega.formats.findings import Findings
from deap_vega.formats.planning import rulings
from deap_vega.formats.planning.ganttproject.plan import Fields, Plan, Task
from deap_vega.model import Availability, InputError, Mode, Resource

_ONE_DAY = timedelta(days=1)


class Resources:
    """Each is one person, with a rate for a day."""

    def __init__(self, plan: Plan, findings: Findings) -> None:
        self._plan, self._findings = plan, findings
        self._people: dict[str, Fields] = {}
        for person in plan.fields("resources", "resource"):
            if self._people.setdefault(person["id"], person) is not person:
                raise person.fault(f"another resource has the same id, {person['id']}")
        names = {id: person["name"] for id, person in self._people.items()}
        self._names = rulings.unique_names(names, "Resource")
        self._loads: dict[str, dict[str, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
        for job in plan.fields("allocations", "allocation"):
            task, name = plan.tasks.get(job["task-id"]), self._names.get(job["resource-id"])
            if task is None or name is None:
                who = task.label if task else job["task-id"]
                findings.warn("Assignments name a task or resource that is not in the file", who)
            elif task.children:
                findings.warn("Assignments on summary tasks are not levelled or priced", task.label)
            else:
                self._loads[task.id][name] += job.number("load", 100) / 100

    def available_from(self, start: date) -> Iterator[Resource]:
        vacations = defaultdict(list)
        for vacation in self._plan.fields("vacations", "vacation"):
            vacations[vacation["resourceid"]].append(vacation)
        for id, person in self._people.items():
            name = self._names[id]
            rates = (Fields(self._plan.file, rate, name) for rate in person.element.all("rate"))
            rate = next((rate.number("value") for rate in rates), 0)
            away = _away(vacations[id], start)
            yield Resource(name, 1, unit_cost=Fraction(rate), availability=away, strict=False)

    def mode(self, task: Task, duration: int) -> Mode:
        """A cost that the planner typed replaces that of the task's resources."""
        demands = {name: rulings.amount(load) for name, load in self._loads[task.id].items()}
        typed = task.fields["cost-calculated"] == "false"
        cost = task.fields.number("cost-manual-value", signed=True) if typed else Fraction(0)
        if cost < 0:
            self._findings.warn(rulings.NEGATIVE_COST, task.label)
        work = dict.fromkeys(demands, 0) if typed else None
        try:
            return Mode(duration, demands, fixed_cost=max(cost, Fraction(0)), work=work)
        except InputError as error:
            raise task.fields.fault(str(error)) from None


def _away(vacations: list[Fields], start: date) -> list[Availability]:
    """GanttProject cannot pause a task, so none may span a vacation. Its `end` is the day back."""
    merged: list[tuple[date, date]] = []
    for first, end in sorted((one.day("start"), one.day("end")) for one in vacations):
        last = max(end - _ONE_DAY, first)
        if merged and first <= merged[-1][1]:
            first, before = merged.pop()
            last = max(last, before)
        merged.append((first, last))
    return [Availability(max(first, start), last, 0) for first, last in merged if last >= start]
