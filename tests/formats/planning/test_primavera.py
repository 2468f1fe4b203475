"""Names, outline, resources and prices of XER files, and what is said about bad ones."""

import random
from decimal import Decimal
from fractions import Fraction

import pytest

import deap_vega as dv
from deap_vega.formats.planning.primavera import writer
from tests.formats.planning.xer_files import (
    OFFICE,
    calendar,
    calendar_data,
    dated,
    jan,
    job,
    link,
    rate,
    read,
    resource,
    scheduled,
    task,
    warned,
    xer,
)


def wbs(id, parent, **more):
    cells = {"wbs_id": id, "proj_id": 1, "parent_wbs_id": parent}
    return cells | {"wbs_short_name": id, "wbs_name": f"Part {id}"} | more


def crewed(jobs, rates=None, hours=16, kind="RT_Labor", **more):
    crew = {
        "RSRC": [resource("Crew", kind)],
        "RSRCRATE": [rate("Crew")] if rates is None else rates,
    }
    return read(xer([task("A", hours)], TASKRSRC=jobs, **crew, **more))


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Béton armé", "cp1252"),
        ("Заливка бетона", "cp1251"),
        ("صب الخرسانة المسلحة للقواعد", "cp1256"),
        ("浇筑混凝土", "gbk"),
        ("Beton 浇筑", "utf-8"),
        ("Beton 浇筑", "utf-8-sig"),
        ("Beton 浇筑", "utf-16"),
    ],
)
def test_names_show_rightly_and_bytes_survive(name, encoding):
    data = xer([task("A", task_name=name, **dated(jan(7), jan(7, 16)))], encoding=encoding)
    project = read(data)
    assert (project.activity("A").name, project.warnings) == (name, ())
    assert writer.write(project, scheduled(project)) == data


def test_an_unclear_code_page_can_be_given(tmp_path):
    path = tmp_path / "plan.xer"
    path.write_bytes(xer([task("ЪьЪь", task_name='8"" pipe')], encoding="cp1251"))
    assert warned(dv.read(path), "--encoding")
    project = dv.read(path, encoding="cp1251")
    assert (project.activity("ЪьЪь").name, project.warnings) == ('8" pipe', ())
    assert b"2030-01-09 16:00" in writer.write(project, scheduled(project, ЪьЪь=jan(9)))
    with pytest.raises(dv.InputError, match="not a known code page"):
        dv.read(path, encoding="utf-16")


def test_the_euro_sign_tells_cyrillic():
    data = xer([task("Ж1")], CURRTYPE=[{"curr_symbol": "€"}], encoding="cp1251")
    assert read(data).activities[0].id == "Ж1"


def test_the_wbs_becomes_phases():
    nodes = [wbs("T", "", proj_node_flag="Y"), wbs("A", "T"), wbs("2", "A"), wbs("Empty", "T")]
    project = read(xer([task("A", wbs_id="T"), task("B", wbs_id="2")], PROJWBS=nodes))
    assert project.name == "Part T"
    assert [(p.id, p.parent) for p in project.phases] == [("WBS A", None), ("A.2", "WBS A")]
    assert [activity.phase for activity in project.activities] == [None, "A.2"]


def test_the_largest_project_is_read_unless_another_is_named():
    rows = [{"proj_id": n, "proj_short_name": f"P{n}", "plan_start_date": jan(7)} for n in (1, 2)]
    data = xer([task("A"), task("B", proj_id=2), task("C", proj_id=2)], PROJECT=rows)
    assert read(data).name == "P2"
    assert warned(read(data), "--project", "P1")
    assert [activity.id for activity in read(data, project="p1").activities] == ["A"]


@pytest.mark.parametrize(
    ("jobs", "demand"),
    [
        ([job("A", "Crew", 8, 0.5)], Fraction(1, 2)),
        ([job("A", "Crew", 8, 1)], 1),
        ([job("A", "Crew", 8, 9, restart_date=jan(7), reend_date=jan(7, 12))], 2),
        ([job("A", "Crew"), job("A", "Crew")], 2),
        ([job("A", "Crew"), job("A", "Crew", relag_drtn_hr_cnt=8)], 1),
        ([job("A", "Crew", 16, remain_crv="4:8;12:8")], Fraction(3, 2)),
        ([job("A", "Crew", 16, curv_id=1)], 3),
    ],
)
def test_an_activity_keeps_the_most_that_it_needs(jobs, demand):
    curve = {"curv_id": 1, "pct_usage_1": 15, "pct_usage_2": 5}
    assert crewed(jobs, RSRCCURVDATA=[curve]).activity("A").modes[0].demands == {"Crew": demand}


@pytest.mark.parametrize(
    ("rates", "steps", "warning"),
    [
        ([rate("Crew", 2), rate("Crew", 3, since=jan(9, 0))], [(0, 2), (2, 3)], None),
        ([rate("Crew", 0), rate("Crew", 3, since=jan(9, 0))], [(0, 0), (2, 3)], None),
        ([rate("Crew", 2, since=jan(9, 0))], [(0, 2)], "also counts before"),
        ([rate("Crew", 0)], [(0, None)], "unlimited"),
        ([], [(0, 1)], "one unit"),
    ],
)
def test_limits(rates, steps, warning):
    project = crewed([job("A", "Crew")], rates)
    assert project.capacity_steps(project.resource("Crew")) == steps
    assert warned(project, warning, "Crew") if warning else not project.warnings


@pytest.mark.parametrize("kind", ["RT_Labor", "RT_Mat"])
@pytest.mark.parametrize(("stored", "fixed"), [("100.04", 7), ("150", 157)])
def test_the_cost_is_the_files_own(kind, stored, fixed):
    expenses = [{"task_id": "A", "act_cost": 3, "remain_cost": 4}]
    jobs, rates = [job("A", "Crew", remain_cost=stored)], [rate("Crew", price="12.505")]
    project = crewed(jobs, rates, kind=kind, PROJCOST=expenses)
    mode = project.activity("A").modes[0]
    assert (mode.fixed_cost, project.mode_cost(mode)) == (fixed, Decimal(stored) + 7)
    assert project.resource("Crew").renewable == (kind == "RT_Labor")


def test_resources_of_one_name_are_told_apart_by_their_ids():
    crews = [resource(n, rsrc_name="Crew", rsrc_short_name=f"C{n}") for n in (1, 2)]
    project = read(xer([task("A")], RSRC=crews, TASKRSRC=[job("A", 1), job("A", 2, 4)]))
    assert [one.name for one in project.resources] == ["C1 Crew", "C2 Crew"]
    assert project.unused[0].endswith("reserved for the whole task: A")


def test_what_is_not_levelled_is_said():
    tasks = [task("A", priority_type="PT_Top"), task("L", task_type="TT_LOE"), task("B")]
    jobs = [job("L", "Crew"), job("A", "", role_id=1)]
    links = [link("A", "L", "SS"), link("L", "B")]
    project = read(xer(tasks, links, TASKRSRC=jobs, RSRC=[resource("Crew")], RISK=[{"id": 1}]))
    assert [(a.id, a.predecessors) for a in project.activities] == [("A", ()), ("B", ())]
    assert warned(project, "level-of-effort", "L") and warned(project, "a role", "A")
    assert all(word in " ".join(project.unused) for word in ("RISK", "priorities: A", "Crew"))


def test_a_calendar_with_no_working_time_names_its_task():
    calendars = [calendar(OFFICE), calendar("5", calendar_data(()))]
    project = read(xer([task("A", clndr_id=5), task("B", clndr_id=6)], CALENDAR=calendars))
    assert warned(project, "no working week", "A") and warned(project, "lacks", "B")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"Task\tDays\nA\t3\n", "does not begin with ERMHDR"),
        (xer([task("A")])[:-30], "cut short"),
        (xer([task("A")]) * 2, "rows follow the end"),
        (xer([]), "no activities"),
        (xer([task("A"), task("B")], [link("A", "B"), link("B", "A")]), "cycle: A -> B -> A"),
        (xer([task("A", "soon")]), r"line 17 \(activity A\): remain_drtn_hr_cnt must be a number"),
        (xer([task("A", -8)]), "activity A.*negative"),
        (xer([task("A", cstr_type="CS_MSOA", cstr_date="7/1/30")]), "activity A.*cstr_date"),
        (xer([task("A", cstr_type="CS_NEW")]), "activity A.*CS_NEW"),
        (xer([task("A"), task("A")]), "same task_id"),
        (xer([task("A"), task("B")], [link("A", "B", "XX")]), "link to B"),
        (xer([task("A")]).replace(b"task_code", b"code"), "no column task_code"),
        (xer([task("A")], CALENDAR=[calendar(OFFICE, calendar_data()[:-9])]), "is damaged"),
        (xer([task("A", wbs_id=1)], PROJWBS=[wbs(1, 2), wbs(2, 1)]), "above A lies within itself"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input(data, message):
    with pytest.raises(dv.InputError, match=message):
        read(data)


def test_mutations_are_read_or_refused():
    tasks = [
        task("A", 16, wbs_id=1, act_start_date=jan(3), suspend_date=jan(4), resume_date=jan(8)),
        task(
            "B", task_type="TT_Rsrc", cstr_type="CS_MEO", cstr_date=jan(11), **dated(jan(9), jan(9))
        ),
        task("M", 0, task_type="TT_Mile", clndr_id=2, cstr_type="CS_ALAP"),
        task("C", act_start_date=jan(2), act_end_date=jan(2, 16)),
    ]
    jobs = [job("B", "Crew", remain_crv="4:4;4:4", remain_cost=9, **dated(jan(9), jan(9, 16)))]
    links = [link("A", "B", "SS", 8), link("M", "C"), link("C", "B", "FF", -4)]
    rates = [rate("Crew", price=2), rate("Crew", 2, since=jan(9))]
    tables = {"RSRC": [resource("Crew")], "RSRCRATE": rates, "PROJWBS": [wbs(1, "")]}
    cells = xer(tasks, links, TASKRSRC=jobs, **tables).split(b"\t")
    odd = [b"", b"-1", b"0", b"1e19", b"999999", b"\xff", b"\n", b"1900-01-01", b"2999-12-31 23:59"]
    rng, accepted = random.Random(1), 0
    for _ in range(400):
        changed = list(cells)
        for place in rng.sample(range(len(cells)), rng.randint(1, 3)):
            cut = cells[place][: rng.randrange(len(cells[place]) + 1)]
            changed[place] = rng.choice([rng.choice(odd), rng.choice(cells), cut])
        try:
            project = read(b"\t".join(changed))
        except dv.InputError:
            continue
        accepted += 1
        assert read(writer.write(project, scheduled(project))).phases == project.phases
    assert 50 < accepted < 400


def test_a_negative_rate_counts_as_nothing_and_is_warned_of():
    project = crewed([job("A", "Crew")], [rate("Crew", price=-10)])
    assert project.resources[0].unit_cost == 0 and warned(project, "rates are negative", "Crew")
