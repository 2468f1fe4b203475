import random
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pytest

import deap_vega as dv
from deap_vega.analysis.critical_path import earliest_span, link_order, to_schedule
from deap_vega.cli.app import main
from deap_vega.formats.planning.tools import hand_back
from tests.formats.planning.mspdi import (
    assignment,
    at,
    away,
    dates,
    exception,
    hours,
    link,
    plan,
    read,
    records,
    resource,
    stretch,
    tag,
    task,
    unlevelled,
)
from tests.formats.test_mutation import mutate

EXAMPLE = Path(dv.__file__).parent / "examples" / "fit-out.xml"


def delayed(project, **starts):
    """The file in which task N starts no earlier than `tN`, and the others follow their links."""
    modes, spans = {a.id: a.modes[0] for a in project.activities}, {}
    for a in link_order(project):
        later = replace(a, earliest_start=starts.get(f"t{a.id}", a.earliest_start))
        spans[a.id] = earliest_span(project, later, modes[a.id], project.links[a.id], spans)
    return hand_back(project, to_schedule(project, modes, spans), ".xml")


def span(record):
    return record.moment("Start"), record.moment("Finish")


def hold(record):
    return record.whole("ConstraintType"), record.moment("ConstraintDate")


def chain(**fields):
    """Phase 1 holds task 2, which is split, and then task 3."""
    shape = stretch(at(1), at(1, 17), 8), stretch(at(2), at(2, 17), 0), stretch(at(3), at(3, 17), 8)
    baseline = stretch(at(1), at(2, 17), 16, kind=4)
    tasks = [
        task(1, 32, Start=at(1), Finish=at(4, 17), Summary=1),
        task(2, 16, level=2, Start=at(1), Finish=at(3, 17), **fields, Notes="a &amp; é<!--c-->"),
        task(3, 8, link(2), level=2, Start=at(4), Finish=at(4, 17)),
    ]
    job = assignment(2, 1, 16, *shape, baseline, Start=at(1), Finish=at(3, 17), WorkContour=8)
    return plan(tasks, [resource(1)], [job])


def test_a_schedule_that_moves_nothing_changes_no_byte(tmp_path):
    project = read(tmp_path, chain())
    assert delayed(project) == project.source.data


def test_a_moved_task_takes_its_work_and_its_summary_along(tmp_path):
    data = delayed(read(tmp_path, chain()), t2=at(4))
    tasks, job = records(data, "Task"), records(data, "Assignment")[201]
    assert [span(tasks[n]) for n in (1, 2, 3)] == [
        (at(4), at(9, 17)),
        (at(4), at(8, 17)),
        (at(9), at(9, 17)),
    ]
    assert (hold(tasks[2]), hold(tasks[3])) == ((4, at(4)), (0, None))
    assert span(job) == (at(4), at(8, 17))
    shape = [span(own) for own in job.parts("TimephasedData")]
    assert shape == [*((at(day), at(day, 17)) for day in (4, 5, 8)), (at(1), at(2, 17))]
    assert b"<FinishDate>2027-03-09T17:00:00<" in data
    assert list(tasks[2].fields)[-3:] == ["ConstraintType", "ConstraintDate", "Notes"]


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16"])
def test_nothing_else_changes(tmp_path, codec):
    def rest(data):
        ours = "ExtendedAttributes|ExtendedAttribute|ConstraintType|ConstraintDate"
        text = re.sub(rf"(?s)\s*<({ours})>.*?</\1>", "", data.decode(codec))
        return re.sub(r"2027-03-\d\dT[\d:]+", "", text)

    project = read(tmp_path, chain().replace("\n", "\r\n").encode(codec))
    data = delayed(project, t2=at(4))
    assert data != project.source.data and data[:3] == project.source.data[:3]
    assert rest(data) == rest(project.source.data)
    assert not re.search("[^\r]\n", data.decode(codec))


@pytest.mark.parametrize(
    "fields",
    [
        {},
        {"ConstraintType": 1},
        {"ConstraintType": 4, "ConstraintDate": at(1)},
        {"ConstraintType": 6, "ConstraintDate": at(3, 17)},
        {"ConstraintType": 7, "ConstraintDate": at(5, 17), "LevelingDelay": 14400},
    ],
)
def test_our_own_output_is_the_same_project(tmp_path, fields):
    project = read(tmp_path, chain(**fields))
    data = delayed(project, t2=at(4))
    moved = records(data, "Task")[2]
    assert hold(moved) == (4, at(4)) and not moved.number("LevelingDelay")
    assert moved.moment("Deadline") == project.activity("2").due
    assert len(next(moved.parts("ExtendedAttribute")).text("Value")) < 256
    again = read(tmp_path, data)
    assert again == project
    assert delayed(again, t2=at(4)) == data
    back, original = (records(own, "Task") for own in (delayed(again), project.source.data))
    assert [own.fields for own in back.values()] == [own.fields for own in original.values()]


@pytest.mark.parametrize(
    ("old", "new", "start"),
    [
        (b"Date>2027-03-04T08", b"Date>2027-03-11T08", at(11)),
        (b"<Notes>", b"<Manual>1</Manual><Notes>", at(4)),
        (b"<Notes>", b"<ActualStart>2027-03-04T08:00:00</ActualStart><Notes>", at(4)),
    ],
)
def test_what_the_planner_has_set_since_is_not_undone(tmp_path, old, new, start):
    data = delayed(read(tmp_path, chain()), t2=at(4)).replace(old, new)
    first, last = dates(read(tmp_path, data))["2"]
    assert (first, (last - first).days) == (start, 4)


def test_the_note_avoids_text_fields_in_use(tmp_path):
    used = tag("ExtendedAttribute", FieldID=188744016, Value="mine")
    project = read(tmp_path, plan([task(1, 8, used, Start=at(1), Finish=at(1, 17))]))
    data = delayed(project, t1=at(2))
    fields = records(data, "Task")[1].parts("ExtendedAttribute")
    assert [own.whole("FieldID") for own in fields] == [188744016, 188744015]
    assert b"<FieldName>Text29</FieldName>" in data


def test_a_namespace_prefix_is_kept(tmp_path):
    content = re.sub(r"<(/?)(?=\w)", r"<\1p:", chain()).replace("xmlns=", "xmlns:p=")
    assert not re.search(rb"</?(?!p:)\w", delayed(read(tmp_path, content), t2=at(4)))


def test_a_status_date_moves_remaining_work_only(tmp_path):
    progress = {"ActualStart": at(1), "Resume": at(2), "Start": at(1), "Finish": at(2, 17)}
    work = stretch(at(1), at(1, 17), 8, kind=2), stretch(at(2), at(2, 17), 8)
    tasks = [
        task(1, 16, **progress, RemainingDuration=hours(8)),
        task(2, 8, Start=at(1), Finish=at(1, 17)),
    ]
    content = plan(tasks, [resource(1)], [assignment(1, 1, 16, *work, **progress)])
    data = delayed(read(tmp_path, content, status_date="2027-03-04"))
    tasks, job = records(data, "Task"), records(data, "Assignment")[101]
    for record in (tasks[1], job):
        assert (*span(record), record.moment("Resume")) == (at(1), at(5, 17), at(5))
    assert [span(own)[0] for own in job.parts("TimephasedData")] == [at(1), at(5)]
    assert hold(tasks[2]) == (4, at(5))
    assert read(tmp_path, data) == read(tmp_path, content)


def test_each_resource_keeps_its_own_hours_in_the_file(tmp_path):
    tasks = [
        task(1, 24, Start=at(1), Finish=at(3, 17)),
        task(2, 8, link(1), Start=at(4), Finish=at(4, 17)),
    ]
    crews = [resource(1, CalendarUID=2), resource(2, CalendarUID=3)]
    jobs = [assignment(1, n, 24, Start=at(1), Finish=at(3, 17)) for n in (1, 2)]
    project = read(tmp_path, plan(tasks, crews, jobs, [away(2, 9, 9), away(3, 10, 10)]))
    tasks = records(delayed(project, t1=at(8)), "Task")
    assert (span(tasks[1]), hold(tasks[2])) == ((at(8), at(11, 17)), (4, at(15)))


def test_a_manual_summary_follows_and_is_put_back(tmp_path):
    content = chain().replace("<Summary>", "<Manual>1</Manual><Summary>")
    project = read(tmp_path, content)
    data = delayed(project, t2=at(4))
    assert span(records(data, "Task")[1]) == (at(4), at(9, 17))
    assert read(tmp_path, data) == project


def test_python_hands_back_but_never_overwrites_the_input(tmp_path):
    project = read(tmp_path, EXAMPLE.read_bytes())
    result = dv.solve(project, schedules=500, workers=1)
    dv.write(result, tmp_path / "levelled.xml")
    assert dv.read(tmp_path / "levelled.xml") == project
    for name, cause in (("plan.xml", "never overwritten"), ("plan.xer", "written as .xml")):
        with pytest.raises(dv.InputError, match=cause):
            dv.write(result, tmp_path / name)
    assert (tmp_path / "plan.xml").read_bytes() == EXAMPLE.read_bytes()


def test_other_durations_are_not_put_into_the_file(tmp_path):
    project = read(tmp_path, plan([task(1, 8)]))
    longer = replace(project, activities=[dv.Activity("1", [dv.Mode(2)])])
    with pytest.raises(dv.InputError, match="no longer those of the file"):
        delayed(longer)


def test_the_run_folder_and_a_resumed_run(tmp_path, capsys):
    (source := tmp_path / "schedule.xml").write_bytes(EXAMPLE.read_bytes())
    limits = ["--workers", "1", "--schedules"]
    assert main(["solve", str(source), "--out", str(tmp_path), *limits, "200"]) == 0
    assert "28 of 28 dates agree" in capsys.readouterr().out
    assert source.read_bytes() == EXAMPLE.read_bytes()
    source.unlink()
    (written := tmp_path / "run-2" / "schedule.xml").unlink()
    assert main(["resume", str(written.parent), *limits, "400"]) == 0
    assert dv.read(written) == dv.read(EXAMPLE) and b"deap-vega 1" in written.read_bytes()


def test_damaged_files_are_refused_or_handed_back(tmp_path):
    rule = exception(at(9, 0), at(30, 23), Type=6, DaysOfWeek=4)
    rich = chain(ConstraintType=6, ConstraintDate=at(3), PercentComplete=0, CalendarUID=1, Type=0)
    rich = rich.replace("</WeekDays>", "</WeekDays>" + tag("Exceptions", rule))
    samples = rich.encode(), delayed(read(tmp_path, rich), t2=at(4))
    rng, accepted = random.Random(1), 0
    for _ in range(400):
        pieces = re.split(rb"(?<=>)([^<\n]+)(?=</)", rng.choice(samples))
        place = rng.randrange(1, len(pieces), 2)
        pieces[place] = rng.choice(
            [mutate(b"x " + pieces[place], rng)[2:], rng.choice(pieces[1::2])]
        )
        data = b"".join(pieces) if rng.random() < 0.8 else mutate(b"".join(pieces), rng)
        with suppress(dv.InputError):
            project = read(tmp_path, data)
            accepted += 1
            assert hand_back(project, unlevelled(project), ".xml").rstrip().endswith(b">")
    assert 100 < accepted < 390
