"""Handing an XER file back."""

import pytest

import deap_vega as dv
from deap_vega.formats.planning.primavera import writer
from deap_vega.formats.planning.primavera.tables import Tables
from tests.formats.planning.xer_files import (
    dated,
    jan,
    job,
    link,
    rate,
    read,
    resource,
    scheduled,
    task,
    times,
    xer,
)


def plan(**second):
    """A and B want the crew at once, and C follows B."""
    tasks = [
        task("A", 16, **dated(jan(7), jan(8, 16))),
        task("B", 16, **dated(jan(7), jan(8, 16)), **second),
        task("C", **dated(jan(9), jan(9, 16))),
    ]
    jobs = [
        job("A", "Crew", 16),
        job("B", "Crew", relag_drtn_hr_cnt=8, **dated(jan(8), jan(8, 16))),
    ]
    crew = {"RSRC": [resource("Crew")], "RSRCRATE": [rate("Crew")], "TASKRSRC": jobs}
    return xer(tasks, [link("B", "C")], TASKMEMO=[{"memo": "Café\nin two lines"}], **crew)


def written(data, **delayed):
    project = read(data)
    return writer.write(project, scheduled(project, **delayed))


def cells(data, table, *columns):
    return [tuple(row[column] for column in columns) for row in Tables(data)[table]]


def as_primavera_sees_it(data):
    return data.replace(b"deap-vega", b"remark")


def test_only_dates_and_one_constraint_change():
    before = plan(cstr_type="", cstr_date="")
    after = written(before, B=jan(11))
    assert cells(after, "TASK", "restart_date", "early_end_date", "cstr_type", "cstr_date") == [
        ("2030-01-07 08:00", "2030-01-08 16:00", "", ""),
        ("2030-01-11 08:00", "2030-01-14 16:00", "CS_MSOA", "2030-01-11 08:00"),
        ("2030-01-15 08:00", "2030-01-15 16:00", "", ""),
    ]
    moved = cells(after, "TASKRSRC", "restart_date", "target_end_date")
    assert moved == [("", ""), ("2030-01-14 08:00", "2030-01-14 16:00")]
    lost = [line[:5] for line in before.split(b"\r\n") if line + b"\r\n" not in after]
    assert lost == [b"%R\tB\t", b"%R\tC\t", b"%R\tB\t"]


@pytest.mark.parametrize(
    ("first", "second", "beside"),
    [
        ("", "", ""),
        ("CS_MSOA", "", ""),
        ("CS_MEOB", "", "CS_MEOB"),
        ("CS_MSO", "", "CS_MSOB"),
        ("CS_MEO", "", "CS_MEOB"),
        ("CS_MEOB", "CS_MSOA", "CS_MEOB"),
    ],
)
def test_a_hold_keeps_latest_dates_and_is_undone(first, second, beside):
    before = plan(cstr_type=first, cstr_date=jan(7), cstr_type2=second, cstr_date2=jan(7))
    after = written(before, B=jan(11))
    assert cells(after, "TASK", "cstr_type", "cstr_type2")[1] == ("CS_MSOA", beside)
    assert times(as_primavera_sees_it(after))["C"][0] == jan(15)
    assert (read(after), read(after).unused) == (read(before), read(before).unused)
    assert written(after, B=jan(9)) == written(before, B=jan(9))
    assert written(after).split(b"%T\tUDFVALUE")[0].endswith(before[before.index(b"%T\tPROJ") : -4])


def test_an_activity_with_a_link_to_its_finish_is_held_by_its_finish():
    after = written(xer([task("A"), task("B")], [link("A", "B", "FF")]), B=jan(9))
    assert cells(after, "TASK", "cstr_type", "cstr_date")[1] == ("CS_MEOA", "2030-01-09 16:00")


def test_an_expected_finish_moves_with_its_task():
    after = written(plan(expect_end_date=jan(8, 17)), B=jan(11))
    assert cells(after, "TASK", "expect_end_date") == [("",), ("2030-01-14 16:00",), ("",)]
    assert cells(written(after), "TASK", "expect_end_date")[1] == ("2030-01-08 17:00",)


def test_what_the_planner_changed_since_is_not_undone():
    after = written(plan(), B=jan(11)).replace(b"\t2030-01-11 08:00", b"\t2030-01-18 08:00")
    project = read(after)
    assert (project.activity("B").earliest_start, project.activity("A").planned_start) == (
        jan(18),
        None,
    )
    assert read(written(after)) == project


def test_an_activity_as_late_as_possible_holds_no_successor():
    after = written(plan(cstr_type="CS_ALAP"), B=jan(11))
    assert cells(after, "TASK", "cstr_type") == [("",), ("CS_ALAP",), ("CS_MSOA",)]
    assert times(as_primavera_sees_it(after))["B"][0] == jan(11)


def test_work_under_way_keeps_its_actual_and_planned_dates():
    begun = task("B", act_start_date=jan(3), **dated(jan(8), jan(8, 16)))
    before = xer([task("A", **dated(jan(7), jan(7, 16))), begun], [link("A", "B")])
    after = written(before, B=jan(10))
    columns = ("act_start_date", "target_start_date", "restart_date", "cstr_type", "cstr_date")
    assert cells(after, "TASK", *columns)[1] == (
        *("2030-01-03 08:00", "2030-01-08 08:00", "2030-01-10 08:00"),
        *("CS_MEOA", "2030-01-10 16:00"),
    )
    assert times(as_primavera_sees_it(after))["B"][1] == jan(10, 16)
    assert read(after) == read(before)


def test_milestones_open_and_close_days():
    tasks = [task("A", 40), task("S", 0, task_type="TT_Mile"), task("F", 0, task_type="TT_FinMile")]
    after = written(xer(tasks, [link("A", "S"), link("A", "F")]))
    assert cells(after, "TASK", "early_start_date")[1:] == [
        ("2030-01-14 08:00",),
        ("2030-01-11 16:00",),
    ]


def test_a_levelled_plan_stays_level_in_primavera(tmp_path):
    (tmp_path / "plan.xer").write_bytes(plan())
    project = dv.read(tmp_path / "plan.xer")
    dv.write(dv.solve(project, schedules=200, workers=1), tmp_path / "new.xer")
    again = read(as_primavera_sees_it((tmp_path / "new.xer").read_bytes()))
    assert dv.check(project, scheduled(project))
    assert (dv.check(again, scheduled(again)), scheduled(again).makespan) == ([], 4)
