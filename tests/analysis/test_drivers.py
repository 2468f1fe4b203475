from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from deap_vega.model import (
    Availability,
    Calendar,
    Link,
    Placement,
    Progress,
    Project,
    Resource,
    Schedule,
    WorkCalendar,
    check,
)
from deap_vega.report.plan import Plan
from tests.report.plans import MONDAY, levelled, random_plan, work
from tests.report.samples import plan_of, random_project, serial_schedule


def drivers_of(project, schedule):
    return {t.activity.id: t.waits_for for t in plan_of(project, schedule).tasks if t.waits_for}


def drivers(activities, crew=None, starts=None):
    project = Project(activities, [crew or Resource("crew", 2)])
    schedule = serial_schedule(project)
    if starts:
        pairs = zip(schedule, starts, strict=True)
        schedule = Schedule(Placement(p.id, p.mode, s, s + p.finish - p.start) for p, s in pairs)
    assert check(project, schedule) == []
    return drivers_of(project, schedule)


def test_a_branch_with_slack_does_not_drive():
    found = drivers([work("A", 3), work("B", 2), work("C", 1, ["A", "B"])])
    assert found == {"A": "the project's start", "C": "A"}


@pytest.mark.parametrize(
    "link", [Link("A", "FS", -1), Link("A", "SS", 3), Link("A", "FF", 4), Link("A", "SF", 8)]
)
def test_each_kind_of_link_drives_only_when_it_has_no_slack(link):
    assert drivers([work("A", 4), work("B", 5, [link])])["B"] == str(link)
    later = work("B", 5, [link], earliest_start=4)
    assert drivers([work("A", 4), later]) == {"B": "its earliest start"}


def test_waiting_for_a_resource_drives_without_any_link():
    found = drivers([work("A", 3, crew=2), work("B", 2, crew=1), work("idle", 3)])
    assert found == {"A": "the project's start", "B": "crew from A"}


def test_following_on_by_chance_is_not_waiting():
    activities = [work("A", 3, crew=1), work("B", 2, crew=1, earliest_start=3)]
    assert drivers(activities) == {"B": "its earliest start"}


def test_work_that_ends_with_a_shortage_is_not_blamed_for_it():
    crew = Resource("crew", 2, availability=[Availability(0, 2, 1)])
    found = drivers([work("A", 3, crew=1), work("B", 2, crew=2)], crew)
    assert found == {"B": "crew to be available"}


def test_a_rising_capacity_with_no_release_names_no_activity():
    crew = Resource("crew", 3, availability=[Availability(0, 1, 2)])
    found = drivers([work("A", 4, crew=2), work("B", 5, crew=1)], crew)
    assert found == {"B": "crew to be available"}


def test_an_activity_put_late_for_no_reason_does_not_drive():
    assert drivers([work("A", 5), work("B", 1)], starts=[0, 4]).keys() == {"A"}


def test_a_schedule_that_starts_late_says_that_nothing_holds_it():
    found = drivers([work("A", 2), work("B", 1, ["A"])], starts=[3, 5])
    assert found == {"A": "nothing", "B": "A"}


def test_a_crowd_of_releases_is_summed_up():
    crowd = [work(str(i), 1, crew=1) for i in range(5)]
    found = drivers([*crowd, work("Z", 1, crew=5)], Resource("crew", 5))
    assert found["Z"] == "crew from 0, 1, 2 and 2 more"


@given(st.integers(0, 10_000), st.integers(1, 14))
def test_no_driver_can_start_sooner_and_the_last_activities_all_drive(seed, size):
    project = random_project(seed, size)
    schedule = serial_schedule(project)
    found = drivers_of(project, schedule)
    assert {p.id for p in schedule if p.finish == schedule.makespan} <= found.keys()
    for id, waits_for in found.items():
        own = schedule[id]
        sooner = replace(own, start=own.start - 1, finish=own.finish - 1)
        assert check(project, Schedule(sooner if p is own else p for p in schedule))
        assert waits_for != "nothing" and not waits_for.endswith("from ")


def levelled_drivers(*activities, crew=None, **settings):
    project = Project(activities, [crew or Resource("crew", 1)], **settings)
    return drivers_of(project, levelled(project).schedule)


def test_a_wait_of_half_a_period_for_half_a_person_drives():
    found = levelled_drivers(work("A", "0.5", crew="0.6"), work("B", 1, crew="0.5"))
    assert found == {"A": "the project's start", "B": "crew from A"}


def test_a_wait_is_traced_through_a_pause_of_the_waiting_activity():
    thursdays = work("B", 1, crew=1, calendar=WorkCalendar([0, 3]))
    found = levelled_drivers(work("A", 2, crew=1), thursdays, calendar=Calendar(MONDAY))
    assert found == {"A": "the project's start", "B": "crew from A"}


def test_a_chain_ends_at_work_under_way_a_pin_or_finished_work():
    done, going = Progress(0, 1), Progress(1, remaining=3)
    activities = [
        *(work("A", 1, progress=done), work("B", 1, [Link("A", "FS", 4)])),
        *(work("C", 4, progress=going), work("D", 1, ["C"]), work("E", 2, pinned=4)),
    ]
    found = levelled_drivers(*activities, status_date=2)
    assert found == {"B": "A FS+4", "C": "the status date", "D": "C", "E": "its pinned start"}


def test_an_activity_that_takes_all_of_a_resource_waits_for_it_to_be_free():
    crew = Resource("crew", 1, strict=False)
    found = levelled_drivers(work("A", 2, crew="0.1"), work("B", 1, crew=3), crew=crew)
    assert found["B"] == "crew from A"


@pytest.mark.parametrize("seed", range(60))
def test_in_a_plan_with_every_feature_each_early_activity_waits_for_something(seed):
    plan = Plan(levelled(random_plan(seed, 8)))
    unfinished = [activity.id for activity in plan.project.activities if not activity.finished]
    assert [id for id in unfinished if not plan.waits[id]] == []
