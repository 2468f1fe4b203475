"""GanttProject files, read and handed back. Day 7 of January 2030 is a Monday."""

import random
import re
from datetime import date
from fractions import Fraction

import pytest

import deap_vega as dv
from deap_vega.analysis.warnings import compare_dates
from deap_vega.formats.planning.ganttproject import reader, writer
from deap_vega.formats.planning.request import Request
from tests.formats.planning.xer_files import scheduled, warned

WEEK = '<default-week sun="1" mon="0" tue="0" wed="0" thu="0" fri="0" sat="1"/>'
MASON = '<resources><resource id="0" name="Mason"><rate value="200.5"/></resource></resources>'


def jan(day):
    return date(2030, 1, day)


def task(id, day, days=1, inside="", more=""):
    times = f'start="{jan(day)}" duration="{days}"'
    return f'\n<task id="{id}" name="Work {id}" {times} {more}>{inside}</task>'


def link(successor, kind=2, lag=0, hardness="Strong"):
    return f'<depend id="{successor}" type="{kind}" difference="{lag}" hardness="{hardness}"/>'


def crew(*ids, load=100):
    jobs = "".join(f'<allocation task-id="{id}" resource-id="0" load="{load}"/>' for id in ids)
    return f"{MASON}<allocations>{jobs}</allocations>"


def gan(*tasks, week=WEEK, days="", rest=""):
    return (
        '<?xml version="1.0" encoding="UTF-8"?><project name="Café"><!-- kept -->'
        f"<calendars><day-types>{week}</day-types>{days}</calendars>"
        f'<tasks empty-milestones="true">{"".join(tasks)}</tasks>{rest}</project>'
    ).encode()


def read(data, status_date=None):
    return reader.read(data, Request("plan", None, status_date))


def days(data, status_date=None):
    project = read(data, status_date)
    return {placed.id: placed.dates(project.calendar) for placed in scheduled(project)}


def written(data, status_date=None, **delayed):
    project = read(data, status_date)
    return writer.write(project, scheduled(project, **delayed))


@pytest.mark.parametrize(
    ("kind", "lag", "start"), [(1, 1, 8), (2, 0, 10), (2, 2, 14), (2, -1, 9), (3, 0, 9), (4, 2, 8)]
)
def test_links(kind, lag, start):
    assert days(gan(task("A", 7, 3, link("B", kind, lag)), task("B", 21)))["B"][0] == jan(start)


def test_links_leave_and_enter_nested_tasks():
    first = task("P", 7, 3, task("Q", 7, 3, task("A", 7, 3, link("R"))))
    data = gan(first, task("R", 10, 2, link("C") + task("B", 10, 2)), task("C", 14))
    project = read(data)
    assert [(phase.id, phase.parent) for phase in project.phases] == [
        ("P", None),
        ("Q", "P"),
        ("R", None),
    ]
    assert (compare_dates(project), project.activity("B").earliest_start) == ((3, []), 0)
    assert written(data) == data
    assert b'"R" name="Work R" start="2030-01-11" duration="2"' in written(data, A=jan(8))


@pytest.mark.parametrize(
    ("inside", "more", "start"),
    [
        ("", "", 16),
        (link("B", hardness="Rubber"), "", 16),
        (link("B"), 'thirdDate="2030-01-10" thirdDate-constraint="0"', 8),
        (link("B"), 'thirdDate="2030-01-10" thirdDate-constraint="1"', 10),
    ],
)
def test_only_a_strong_link_pulls_a_task_forward(inside, more, start):
    assert days(gan(task("A", 7, 1, inside), task("B", 16, more=more)))["B"][0] == jan(start)


@pytest.mark.parametrize(
    ("week", "special", "last"),
    [
        (WEEK, "", 14),
        (WEEK.replace('"1"', '"0"'), "", 12),
        (WEEK + '<only-show-weekends value="true"/>', "", 12),
        (WEEK, '<date year="2030" month="1" date="8" type="HOLIDAY"/>', 15),
        (WEEK, '<date year="" month="1" date="8"/><date year="" month="2" date="29"/>', 15),
        (WEEK, '<date year="2030" month="1" date="8" type="NEUTRAL"/>', 14),
        (WEEK, '<date year="2030" month="1" date="13" type="WORKING_DAY"/>', 13),
    ],
)
def test_the_calendar(week, special, last):
    assert days(gan(task("A", 7, 6), week=week, days=special))["A"] == (jan(7), jan(last))


def test_loads_vacations_and_costs():
    away = '<vacation start="2030-01-{}" end="2030-01-{}" resourceid="0"/>'.format
    rest = crew("A", "B", load="50.0") + f"<vacations>{away(10, 12)}{away(11, 15)}</vacations>"
    typed = 'cost-manual-value="70" cost-calculated="false"'
    project = read(gan(task("A", 7, 3), task("B", 7, more=typed), rest=rest))
    modes = [activity.modes[0] for activity in project.activities]
    assert modes[0].demands == {"Mason": Fraction(1, 2)}
    assert [project.mode_cost(mode) for mode in modes] == [300.75, 70]
    assert project.capacity_steps(project.resource("Mason")) == [(0, 1), (3, 0), (6, 1)]


def test_completion():
    data = gan(task("A", 7, 2, more='complete="100"'), task("B", 8, 4, more='complete="60"'))
    assert days(data) == {"A": (jan(7), jan(8)), "B": (jan(8), jan(11))}
    assert days(data, jan(14))["B"] == (jan(8), jan(16))
    assert written(data) == data
    assert b'start="2030-01-08" duration="7"' in written(data, jan(14))
    assert read(written(data, jan(14))) == read(data)


def test_an_earliest_start_holds_a_task_and_is_undone():
    closing = task("M", 9, 0, more='meeting="true"')
    before = gan(task("A", 7, 1, link("B")), task("B", 8, 1, link("M")), closing, task("C", 7))
    after = written(before, B=jan(11), C=jan(9))
    assert re.findall(rb'start="2030-01-(\d+)"', after) == [b"07", b"11", b"14", b"09"]
    assert re.findall(rb'thirdDate="(.*?)" thirdDate-constraint="1"', after) == [b"2030-01-11"]
    assert compare_dates(read(after.replace(b"deap-vega", b"remark"))) == (4, [])
    assert read(after) == read(before)
    assert (
        re.sub(rb"<taskproperties>.*</taskproperties>", b"", written(after), flags=re.S).split()
        == before.split()
    )


def test_a_plan_is_levelled_around_a_vacation(tmp_path):
    away = '<vacations><vacation start="2030-01-10" end="2030-01-11" resourceid="0"/></vacations>'
    (tmp_path / "plan.gan").write_bytes(
        gan(task("A", 7, 3), task("B", 7, 2), rest=crew("A", "B") + away)
    )
    dv.write(
        dv.solve(dv.read(tmp_path / "plan.gan"), schedules=200, workers=1), tmp_path / "new.gan"
    )
    after = (tmp_path / "new.gan").read_bytes()
    assert re.findall(rb'start="2030-01-(\d+)" duration', after) == [b"07", b"11"]


def test_what_is_not_used_is_said():
    inner = task("A", 7, 1, link("Gone") + "<notes>Call first</notes>", 'priority="2"')
    project = read(gan(task("P", 7, 1, inner), rest=crew("P")))
    assert warned(project, "not in the file", "Work A") and warned(project, "summary", "Work P")
    assert project.unused == ("priorities: A (Work A)", "notes: A (Work A)")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (gan(task("A", 7))[:-20], "cut short"),
        (b"<project><target/></project>", "not a GanttProject file"),
        (gan(), "no tasks"),
        (gan(task("A", 7), task("A", 8)), "line 3.*same id"),
        (gan(task("A", 7, "1.5")), "Work A.*duration must be a whole number"),
        (gan(task("A", 7)).replace(b"01-07", b"02-30"), "Work A.*start must be a date"),
        (gan(task("A", 7, 1, link("B", 9)), task("B", 7)), "link from task A.*type"),
        (gan(task("P", 7, 1, link("A") + task("A", 7))), "cycle: A -> the finish of phase P"),
        (gan(task("A", 7), week=WEEK.replace('"0"', '"1"')), "no working day"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input(data, message):
    with pytest.raises(dv.InputError, match=message):
        read(data)


def test_mutations_are_read_or_refused():
    held = 'thirdDate="2030-01-11" thirdDate-constraint="1" cost-calculated="false"'
    tasks = task("P", 7, 3, link("B", 2, 1) + task("A", 7, 3, more='complete="40"'))
    away = '<vacations><vacation start="2030-01-10" end="2030-01-11" resourceid="0"/></vacations>'
    holiday = '<date year="" month="1" date="8" type="HOLIDAY"/>'
    data = gan(tasks, task("B", 11, more=held), task("C", 9), days=holiday, rest=crew("B") + away)
    parts = written(data, B=jan(15)).split(b'"')
    odd = [b"", b"-1", b"0", b"1e19", b"99999", b"0.5", b"true", b"1900-01-01", b"8999-12-31", b"<"]
    rng, accepted = random.Random(1), 0
    for _ in range(400):
        changed = list(parts)
        for place in rng.sample(range(5, len(parts), 2), rng.randint(1, 3)):
            changed[place] = rng.choice([*odd, *rng.sample(parts[1::2], 10)])
        try:
            project = read(b'"'.join(changed))
        except dv.InputError:
            continue
        accepted += 1
        assert read(writer.write(project, scheduled(project))).phases == project.phases
    assert 50 < accepted < 400


def test_real_plans_get_their_own_dates(shared):
    for path in (shared / "real" / "features").glob("*.gan"):
        compared, differing = compare_dates(read(path.read_bytes()))
        assert compared and not differing, path.name


def test_a_priced_plan_with_no_choice_is_levelled_for_its_finish(tmp_path):
    (tmp_path / "plan.gan").write_bytes(gan(task(1, 7), task(2, 7), rest=crew(1, 2)))
    result = dv.solve(dv.read(tmp_path / "plan.gan"), workers=1)
    assert (result.goal.kind, result.makespan, result.cost) == ("makespan", 2, 401)
