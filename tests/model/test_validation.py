import pickle
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from deap_vega.model import (
    Activity,
    Availability,
    Calendar,
    InputError,
    Link,
    Mode,
    Objective,
    Project,
    Resource,
    limits,
)
from tests.formats.samples import MONDAY, SHED, fault, faults

ONE = [Mode(1)]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Mode(-1), "duration must not be negative"),
        (lambda: Mode("long"), "duration must be a number"),
        (lambda: Mode(True), "duration must be a number"),
        (lambda: Mode(float("inf")), "duration must be a number"),
        (lambda: Mode(1e-9), "finer than the limit"),
        (lambda: Mode(1, {"Crew": -1}), "demand for Crew must not be negative"),
        (lambda: Objective("cost", 0.001), "finer than a cent"),
        (lambda: Mode(1, fixed_cost=float("nan")), "must be an amount of money"),
        (lambda: Link("A", "XX"), "FS, SS, FF or SF"),
        (lambda: Activity(" ", ONE), "must not be empty"),
        (lambda: Activity(1, ONE), "must be text"),
        (lambda: Activity("A", []), "has no mode"),
        (lambda: Activity("A", [3]), "each mode must be a Mode"),
        (lambda: Activity("A", ONE, "BC"), "as a list"),
        (lambda: Activity("A", [Mode(1, name="2"), Mode(1)]), "two modes named 2"),
        (lambda: Availability(3, 2, 1), "must be at least 3"),
        (lambda: Resource("N", renewable=False, availability=[Availability(0, 1, 1)]), "only a"),
        (lambda: Resource("R", availability=[Availability(0, 1, 1)] * 2), "both cover period 0"),
        (lambda: Project([]), "no activities"),
        (lambda: Project([Activity("A", ONE)] * 2), "two activities have the id A"),
        (lambda: Project([Activity("A", ONE)], [Resource("R")] * 2), "two resources are named R"),
        (lambda: Project([Activity("A", ONE, ["A"])]), "cycle: A -> A"),
        (lambda: Calendar(MONDAY, []), "no working day"),
        (lambda: Calendar("2027-03-01"), "takes dates"),
        (lambda: Objective("speed"), "cost or makespan"),
        (lambda: Objective.of(SHED, deadline=MONDAY), "has a start date"),
        (lambda: SHED.with_unit_costs({"Crow": 1}), "there are: Crew, Sand"),
    ],
)
def test_faults(make, message):
    assert message in fault(make)


@pytest.mark.parametrize(
    "make",
    [
        lambda: Mode(limits.MAX_PERIOD + 1),
        lambda: Mode(10**5000),
        lambda: Mode(1, {"R": limits.MAX_AMOUNT + 1}),
        lambda: Mode(1, fixed_cost=limits.MAX_MONEY + 1),
        lambda: Activity("A", ONE * (limits.MAX_MODES + 1)),
        lambda: Project([Activity("A", ONE)] * (limits.MAX_ACTIVITIES + 1)),
        lambda: Project([Activity("A", ONE)], [Resource("R")] * (limits.MAX_RESOURCES + 1)),
        lambda: Project([Activity(id, [Mode(limits.MAX_PERIOD)]) for id in "AB"]),
        lambda: Project([Activity(id, [Mode(1, fixed_cost=limits.MAX_MONEY)]) for id in "AB"]),
        lambda: Objective.of(SHED, period_cost=limits.MAX_MONEY),
    ],
)
def test_limits(make):
    assert "the limit of" in fault(make)


def test_unknown_names_are_all_listed():
    assert faults(Project, [Activity("A", [Mode(1, {"R": 1})], ["Z"])]) == [
        "activity A: its predecessor Z does not exist",
        "activity A: the resource R does not exist",
    ]


def test_each_cycle_is_shown_in_the_order_of_work():
    links = {"A": "C", "B": "A", "C": "B", "D": "E", "E": "D"}
    assert faults(Project, [Activity(id, ONE, [before]) for id, before in links.items()]) == [
        "the links form a cycle: A -> B -> C -> A",
        "the links form a cycle: D -> E -> D",
    ]


def test_a_mode_is_usable_if_the_capacity_is_ever_enough():
    work = Activity("A", [Mode(1, {"R": 5}), Mode(1, {"R": 9}), Mode(0, {"R": 9})])
    project = Project([work], [Resource("R", 1, availability=[Availability(3, 4, 5)])])
    assert [mode.name for mode in project.usable_modes(work)] == ["1", "3"]
    with pytest.raises(InputError, match="no usable mode: mode 1 needs 5 of R, there are 1"):
        Project([replace(work, modes=work.modes[:1])], [Resource("R", 1)])


def test_renewables_are_paid_by_the_period():
    assert SHED.mode_cost(SHED.activity("B").modes[0]) == Decimal("80.50") + 2 * 3 * 210 + 1500


def test_the_objective_defaults_to_the_projects_settings():
    assert Objective.of(Project([Activity("A", ONE)])).kind == "makespan"
    project = replace(SHED, deadline=9, period_cost=0, calendar=Calendar(MONDAY))
    assert Objective.of(project) == Objective("cost", Decimal(0), 9)
    assert Objective.of(project, deadline=date(2027, 3, 7)).deadline == 5


def test_projects_are_values():
    copy = pickle.loads(pickle.dumps(SHED))
    assert copy == SHED and hash(copy) == hash(SHED)
    with pytest.raises(AttributeError):
        copy.name = "other"
