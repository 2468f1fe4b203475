from datetime import datetime
from decimal import Decimal
from fractions import Fraction

import pytest

import deap_vega as dv
from deap_vega.analysis.warnings import compare_dates
from tests.formats.planning.mspdi import (
    FF,
    SF,
    SS,
    assignment,
    at,
    dates,
    hours,
    link,
    plan,
    read,
    resource,
    stretch,
    tag,
    task,
)


@pytest.mark.parametrize(
    ("relation", "start"),
    [
        (link(1), at(5)),
        (link(1, lag=4800), at(8)),
        (link(1, lag=-2400), at(4, 13)),
        (link(1, lag=3 * 14400, unit=8), at(8)),
        (link(1, lag=14400, unit=40), at(8)),
        (link(1, SS, 50, unit=19), at(3)),
        (link(1, SS, 100, unit=20), at(2, 16)),
        (link(1, FF), at(4)),
        (link(1, SF, 9600), at(2)),
    ],
)
def test_links(tmp_path, relation, start):
    assert dates(read(tmp_path, plan([task(1, 32), task(2, 8, relation)])))["2"][0] == start


def test_an_elapsed_duration_runs_through_the_night(tmp_path):
    project = read(tmp_path, plan([task(1, 32), task(2, 48, link(1), DurationFormat=8)]))
    assert dates(project) == {"1": (at(1), at(4, 17)), "2": (at(4, 17), at(6, 17))}


def test_the_outline(tmp_path):
    tasks = [
        task(0, 0, level=0),
        task(1, 8),
        task(2, 0, link(1), ConstraintType=4, ConstraintDate=at(3), Deadline=at(9, 17)),
        task(3, 0, level=2),
        task(4, 16, level=3),
        tag("Task", UID=5, ID=5, IsNull=1),
        task(6, 8, level=2),
        task(7, 0, link(2)),
    ]
    project = read(tmp_path, plan(tasks))
    assert [(p.id, p.parent) for p in project.phases] == [("2", None), ("3", "2")]
    assert [(a.id, a.phase) for a in project.activities][1:3] == [("4", "3"), ("6", "2")]
    assert project.activity("4").due == at(9, 17)
    assert (dates(project)["6"][0], dates(project)["7"][0]) == (at(3), at(4, 17))


@pytest.mark.parametrize(
    ("fields", "field", "value"),
    [
        ({"ConstraintType": 2}, "pinned", at(10)),
        ({"ConstraintType": 3}, "pinned", at(8)),
        ({"ConstraintType": 4}, "earliest_start", at(10)),
        ({"ConstraintType": 5}, "due", at(11, 17)),
        ({"ConstraintType": 6}, "earliest_start", at(8)),
        ({"ConstraintType": 7, "Deadline": at(12)}, "due", at(10)),
        ({"ConstraintType": 1}, "as_late_as_possible", True),
        ({"Priority": 1000, "Start": at(4)}, "pinned", at(4)),
        ({"Manual": 1, "Start": at(4)}, "pinned", at(4)),
        ({"Manual": 1}, "pinned", None),
    ],
)
def test_constraints(tmp_path, fields, field, value):
    project = read(tmp_path, plan([task(1, 16, ConstraintDate=at(10), **fields)]))
    assert getattr(project.activity("1"), field) == value


def test_a_late_task_pushes_its_successors(tmp_path):
    tasks = [
        task(1, 40, Start=at(1), Finish=at(5, 17)),
        task(2, 8, Start=at(4), Finish=at(4, 17), ConstraintType=1),
        task(3, 8, link(2), Start=at(5), Finish=at(5, 17), LateStart=at(5)),
    ]
    assert compare_dates(read(tmp_path, plan(tasks))) == (3, [])


def test_progress_before_the_projects_start(tmp_path):
    tasks = [
        task(1, 8, ActualStart=at(1), ActualFinish=at(1, 17)),
        task(2, 8, link(1), Start=at(2)),
        task(3, 24, Finish=at(9, 17), ActualStart=at(2), Resume=at(8), RemainingDuration=hours(16)),
        task(4, 8),
        task(5, 8, Start=at(3), Finish=at(3, 17), PercentComplete=100),
    ]
    content = plan(tasks, StartDate=at(8), StatusDate=at(10, 17))
    project = read(tmp_path, content)
    assert project.activity("3").progress == dv.Progress(at(2), remaining=2, resume=at(8))
    assert project.activity("5").finished
    assert (dates(project)["2"][0], dates(project)["4"][0]) == (at(2), at(8))
    assert "--status-date 2027-03-10" in project.unused[0]
    reported = dates(read(tmp_path, content, status_date="2027-03-10"))
    assert (reported["2"][0], reported["3"][1]) == (at(11), at(12, 17))


@pytest.mark.parametrize(("start", "bridged"), [(at(2), True), (at(1), False)])
def test_inactive_tasks_are_bridged_if_the_dates_show_it(tmp_path, start, bridged):
    tasks = [
        task(1, 8, Finish=at(1, 17)),
        task(2, 80, link(1), Active=0),
        task(3, 8, link(2), Start=start),
    ]
    project = read(tmp_path, plan(tasks))
    assert project.activity("3").predecessors == (dv.Link("1"),) * bridged
    assert project.unused == ("inactive tasks: 2 (T2)",)


def test_splits_and_contours_reserve_their_peak_throughout(tmp_path):
    shape = stretch(at(1), at(1, 17), 2), stretch(at(2), at(3, 17), 0), stretch(at(4), at(4, 17), 6)
    tasks = [task(1, 16, Start=at(1), Finish=at(4, 17))]
    jobs = [assignment(1, 1, 8, *shape, WorkContour=8), assignment(1, 2, 4, Finish=at(1, 17))]
    mode = read(tmp_path, plan(tasks, [resource(1), resource(2)], jobs)).activities[0].modes[0]
    assert mode == dv.Mode(4, {"R1": 0.75, "R2": 0.5}, name="1", work={"R1": 1, "R2": 0.5})


def test_costs(tmp_path):
    resources = [
        resource(1, StandardRate="10.005", CostPerUse=500),
        resource(2, Type=0, StandardRate=3),
        resource(3, Type=0, IsCostResource=1),
        resource(4, StandardRate=10),
    ]
    jobs = [
        assignment(1, 1, 16, Units=2),
        assignment(1, 2, 7, Units=7),
        assignment(1, 3, 0, Cost=4000),
        assignment(1, 4, 8, Cost=4400, CostRateTable=1),
    ]
    project = read(tmp_path, plan([task(1, 8, FixedCost=10000)], resources, jobs))
    assert project.mode_cost(project.activities[0].modes[0]) == Decimal("375.08")
    assert [(r.name, r.renewable) for r in project.resources[:2]] == [("R1", True), ("R2", False)]


def test_negative_prices_count_as_nothing_and_are_warned_of(tmp_path):
    people = [resource(1, StandardRate=-10), resource(2, CostPerUse=-500)]
    tasks = [task(1, 8, FixedCost=-100), task(2, 8, link(1))]
    project = read(
        tmp_path, plan(tasks, people, [assignment(1, 1, 8), assignment(2, 2, 8, Cost=-5)])
    )
    assert [project.mode_cost(activity.modes[0]) for activity in project.activities] == [0, 0]
    assert project.warnings == (
        "These resources' rates are negative, and count as 0: R1, R2.",
        "These tasks' costs are negative, and count as 0: 1 (T1), 2 (T2).",
    )


def test_capacities(tmp_path):
    def available(first, last, units):
        return tag(
            "AvailabilityPeriod", AvailableFrom=first, AvailableTo=last, AvailableUnits=units
        )

    spans = (
        available(datetime(1984, 1, 1), at(2, 23, 59), 2),
        available(at(5, 0), at(9, 23, 59), 0.5),
    )
    resources = [
        resource(1, tag("AvailabilityPeriods", *spans), Name="Crew"),
        resource(2, MaxUnits=0, Name="Crew"),
    ]
    jobs = [assignment(1, 1, 24, Units=3), assignment(1, 2, 8)]
    project = read(tmp_path, plan([task(1, 8)], resources, jobs))
    dated, unlimited = project.resources
    assert project.capacity_steps(dated) == [(0, 2), (2, 0), (4, Fraction(1, 2))]
    assert (unlimited.name, unlimited.capacity, dated.strict) == ("Crew (2)", None, False)
    assert "availability ends" in project.warnings[0] and "unlimited" in project.warnings[1]


@pytest.mark.parametrize("relation", [link(9), link(1, CrossProject=1)])
def test_a_link_from_an_absent_project_keeps_the_start(tmp_path, relation):
    project = read(tmp_path, plan([task(1, 8), task(2, 8, relation, Start=at(10))]))
    assert dates(project)["2"][0] == at(10)
    assert project.warnings[0].endswith("start no earlier than the file says: 2 (T2).")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("<html><body/></html>", r"XML of another kind \(<html>\)"),
        ('<Project Sdk="x"><ItemGroup/></Project>', "XML of another kind"),
        (plan([task(1, 8)])[:-40], "cut short"),
        (plan([task(0, 0, level=0)]), "no active tasks"),
        (plan([task(1, 8), task(1, 8)]), r"task 1 \(T1\) have the same UID"),
        (plan([task(1, 8, Duration="2 days")]), r'task 1 \(T1\): its Duration .* not "2 days"'),
        (plan([task(1, 8, Start="01.03.2027")]), r"task 1 \(T1\): its Start must be a date"),
        (
            plan([task(1, 0), task(2, 8, link(3), level=2), task(3, 8, link(1))]),
            r"cycle: 2 \(T2\) -> the finish of phase 1 \(T1\) -> 3 \(T3\) -> 2 \(T2\)",
        ),
    ],
    ids=range(8),
)
def test_bad_input(tmp_path, content, cause):
    with pytest.raises(dv.InputError, match=rf"plan\.xml: .*{cause}") as caught:
        read(tmp_path, content)
    assert len(caught.value.faults) == 1


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"start_date": "2027-04-01"}, "would contradict"), ({"project": "x"}, 'no project "x"')],
)
def test_options_that_do_not_fit(tmp_path, options, cause):
    with pytest.raises(dv.InputError, match=cause):
        read(tmp_path, plan([task(1, 8)]), **options)


@pytest.mark.parametrize("name", ["rollout-290", "case-71", "team-29", "software-63"])
def test_real_plans_get_their_own_dates(shared, name):
    count, differing = compare_dates(dv.read(shared / "real" / "plans" / f"{name}.xml"))
    assert count > 20 and differing == []


def test_the_summary_of_the_whole_project_is_not_passed_over(tmp_path):
    tasks = [task(0, 8, level=0, FixedCost=500000, Deadline=at(9, 17)), task(1, 8)]
    project = read(tmp_path, plan(tasks, [resource(1)], [assignment(0, 1, 8), assignment(1, 1, 8)]))
    assert project.activity("1").due == at(9, 17)
    assert project.unused == ("costs on summary tasks: 0 (T0)",)
    assert project.warnings == (
        "Assignments on summary tasks are neither levelled nor priced: 0 (T0).",
    )


def test_an_assignment_to_a_missing_task_is_reported(tmp_path):
    tasks, people = [task(1, 8), task(2, 8, Active=0)], [resource(1), resource(2)]
    jobs = [assignment(1, 1, 8), assignment(1, 2, 8), assignment(2, 1, 8), assignment(9, 2, 8)]
    assert read(tmp_path, plan(tasks, people, jobs)).warnings == (
        "These resources are assigned to a task that is not in the file: R2.",
    )
