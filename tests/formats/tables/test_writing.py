"""The workbook holds the whole model, in a form that a planner can add to."""

from dataclasses import replace
from datetime import date, datetime, timedelta
from fractions import Fraction

import openpyxl
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from deap_vega.formats import read, write
from deap_vega.formats.tables.writing.help import HELP
from deap_vega.model import (
    Activity,
    Availability,
    Calendar,
    Estimate,
    InputError,
    Link,
    Mode,
    Phase,
    Progress,
    Project,
    Resource,
    WorkCalendar,
)
from deap_vega.model.activities import LINK_KINDS
from tests.formats.samples import MONDAY, SHED, fault
from tests.formats.tables.plans import book, options, warned
from tests.formats.test_round_trip import names as awkward
from tests.formats.test_round_trip import round_trip


def maybe(strategy):
    return st.none() | strategy


names = awkward | st.sampled_from(
    ["calendar", "resources", "parent", "A[2]", "A [X]", "Start", "0"]
)
numbers = st.integers(0, 9) | st.builds(
    Fraction, st.integers(1, 4000), st.sampled_from([3, 8, 480, 1000])
)
prices = st.decimals(0, 10**4, places=2) | st.decimals(0, 10**7, places=9)
days = st.dates(MONDAY, date(2027, 6, 1))
times = st.builds(
    lambda day, second: datetime(day.year, day.month, day.day) + timedelta(seconds=second),
    days,
    st.sampled_from([0, 8 * 3600, 17 * 3600]) | st.integers(0, 86_399),
)
hours = st.sampled_from(["8:00-12:00, 13:00-17:00", "0:00-24:00", "7:30-11:59:30"])
weeks = st.sets(st.integers(0, 6)).map(lambda own: {0, *own})
calendar_parts = {
    "holidays": st.sets(days, max_size=2),
    "hours": maybe(hours | st.fixed_dictionaries({0: hours, 5: hours})),
    "exceptions": st.dictionaries(days, hours, max_size=2),
    "name": st.sampled_from(["", "Night", "night", "none", "Standard", "A, B [SS+1]"]),
}
calendars = st.builds(WorkCalendar, weeks, **calendar_parts)
project_calendars = st.builds(
    Calendar,
    st.just(MONDAY),
    weeks,
    hours_per_day=maybe(st.sampled_from([8, 7.5])),
    **calendar_parts,
)


@st.composite
def plans(draw):
    calendar = draw(maybe(project_calendars) | project_calendars)
    dated = calendar is not None
    moments = numbers | days | times if dated else numbers
    own, elapsed = (
        maybe(calendars) if dated else st.none(),
        st.booleans() if dated else st.just(False),
    )
    ids = draw(st.lists(names, min_size=2, max_size=6, unique=True))
    pool = draw(st.lists(names, max_size=3, unique=True))
    pool += [f"R{i}" for i in range(draw(st.sampled_from([0, 13])))]
    amounts = st.dictionaries(st.sampled_from(pool), numbers, max_size=3) if pool else st.just({})

    def links(earlier):
        if not earlier:
            return []
        lags, kinds = numbers | numbers.map(lambda lag: -lag), st.sampled_from(LINK_KINDS)
        link = st.builds(Link, st.sampled_from(earlier), kinds, lags, elapsed=elapsed, calendar=own)
        return draw(st.lists(link, max_size=2))

    def mode(name):
        points = sorted(draw(st.tuples(numbers, numbers, numbers)))
        estimate = st.builds(
            Estimate, *map(st.just, points), st.sampled_from(["triangular", "pert"])
        )
        return Mode(
            draw(numbers),
            draw(amounts),
            fixed_cost=draw(prices),
            name=name,
            elapsed=draw(elapsed),
            work=draw(amounts),
            estimate=draw(maybe(estimate)),
        )

    def activity(id, earlier, phase):
        due = draw(maybe(moments))
        going = st.builds(
            Progress,
            moments,
            remaining=numbers,
            resume=maybe(moments),
            retained_logic=st.booleans(),
        )
        return Activity(
            id,
            map(mode, draw(st.sampled_from([[""], ["slow", "2"]]))),
            links(earlier),
            name=draw(st.just("") | names),
            phase=phase,
            calendar=draw(own),
            due=due,
            late_cost=None if due is None else draw(maybe(st.integers(0, 9))),
            progress=draw(maybe(going | moments.map(lambda when: Progress(when, when)))),
            earliest_start=draw(moments),
            **{
                n: draw(st.booleans()) for n in ("ignore_resource_calendars", "as_late_as_possible")
            },
            **{
                n: draw(maybe(moments))
                for n in ("latest_finish", "pinned", "planned_start", "planned_finish")
            },
        )

    def resource(name):
        if (name[0] == "R" and name[1:].isdigit()) or draw(st.booleans()):
            return Resource(name, renewable=name[0] == "R", unit_cost=draw(prices))
        bound = st.integers(0, 9) | days | times if dated else st.integers(0, 9)
        first = draw(bound)
        last = first + (timedelta(2) if isinstance(first, date) else 2)
        return Resource(
            name,
            draw(maybe(numbers.map(lambda n: n + 2000))),
            availability=[Availability(first, last, draw(numbers))],
            calendar=draw(own),
            days_off=draw(
                st.lists(st.integers(0, 9) | days if dated else st.integers(0, 9), max_size=2)
            ),
            strict=draw(st.booleans()),
        )

    count = draw(st.integers(0, min(2, len(ids) - 2)))
    phase_ids, (first, *rest) = ids[:count], ids[count:]
    phases = [
        Phase(
            id,
            links([first] * (i == 0)),
            name=draw(names),
            parent=draw(st.sampled_from([None, *phase_ids[:i]])),
        )
        for i, id in enumerate(phase_ids)
    ]
    activities = [activity(first, [], None)] + [
        activity(id, [first, *rest[:i]], draw(st.sampled_from([*phase_ids, None])))
        for i, id in enumerate(rest)
    ]
    try:
        return Project(
            activities,
            map(resource, pool),
            name="plan",
            calendar=calendar,
            phases=phases,
            deadline=draw(maybe(moments)),
            status_date=draw(maybe(moments)),
        )
    except InputError:
        assume(False)


@settings(max_examples=40)
@given(plans())
def test_nothing_is_lost(tmp_path_factory, project):
    path = tmp_path_factory.getbasetemp() / "whole.xlsx"
    again = round_trip(project, path)
    assert (again, again.unused) == (project, ())
    sheets = openpyxl.load_workbook(path)
    titles = {c.value for name in ("activities", "resources") for c in sheets[name][1]}
    titles |= {cell.value for cell in sheets["project"]["A"][1:]}
    explained = {name for _, names, _ in HELP for name in names.split(", ")}
    assert len(titles - explained - {None}) <= len(project.resources)


def test_a_planner_adds_a_mode_and_a_price(tmp_path):
    plan = Project(
        [
            Activity("1", [Mode(Fraction(7, 3), {"Crew": 0.5})], name="Dig", phase="P"),
            Activity("2", [Mode(1)], ["P"], name="Pour"),
        ],
        [Resource("Crew", 1, strict=False)],
        phases=[Phase("P", name="Base")],
        calendar=Calendar(MONDAY, hours="9:00-15:00"),
    )
    write(plan, tmp_path / "plan.xlsx")
    sheets = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert [cell.value for cell in sheets["activities"]["E"]] == ["duration", None, "2d 2h", 1]
    sheets["activities"].insert_rows(4)
    for column, value in zip("DEFI", ("fast", "1d 3h", 200, 1), strict=True):
        sheets["activities"][f"{column}4"] = value
    sheets["resources"]["D2"] = "10/h"
    sheets.save(tmp_path / "plan.xlsx")
    edited = read(tmp_path / "plan.xlsx")
    assert options(edited, "1") == [(Fraction(7, 3), 70), (1.5, 290)]
    assert (edited.phases, warned(edited)) == (plan.phases, "")


def test_a_plain_project_keeps_the_first_format(tmp_path):
    for project, expected in ((SHED, False), (replace(SHED, status_date=1), True)):
        write(project, tmp_path / "a.xlsx")
        labels = [
            cell.value for cell in openpyxl.load_workbook(tmp_path / "a.xlsx")["project"]["A"]
        ]
        assert ("workbook format" in labels) == expected


def test_a_later_format_is_refused(tmp_path):
    sheets = {"activities": "id,duration|A,1", "project": "workbook format,3"}
    assert "upgrade deap-vega" in fault(book, tmp_path, sheets)


@pytest.mark.parametrize("name", ["progress-58.xer", "refit-34.xml"])
def test_real_plans(shared, tmp_path, name):
    plan = read(shared / "real" / "plans" / name)
    assert round_trip(plan, tmp_path / "plan.xlsx") == plan


@pytest.mark.parametrize("ids", [("1", "1.1", "1.2"), ("1-2", "2-3", "3-4")])
def test_our_ids_are_no_outline_and_no_arrows(tmp_path, ids):
    plan = Project([Activity(id, [Mode(2)]) for id in ids], name="plan")
    assert round_trip(plan, tmp_path / "plan.xlsx") == plan


def test_the_rows_follow_the_outline(tmp_path):
    activities = [Activity(id, [Mode(1)], phase=phase) for id, phase in ("AQ", "BP", "CQ")]
    plan = Project(activities, phases=[Phase("P"), Phase("Q")], name="plan")
    assert round_trip(plan, tmp_path / "plan.xlsx") == plan
    ids = openpyxl.load_workbook(tmp_path / "plan.xlsx")["activities"]["A"][1:]
    assert "".join(cell.value for cell in ids) == "PBQAC"
