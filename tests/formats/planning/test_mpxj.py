import json
import subprocess
import sys
from pathlib import Path

import pytest

import deap_vega as dv
from deap_vega.analysis.warnings import compare_dates
from deap_vega.formats.planning.moves import clock_times
from deap_vega.formats.planning.mpxj import reader
from tests.formats.planning.mspdi import at, dates, read, tag

COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


def primavera_project(uid, name, count):
    activities = (
        tag(
            "Activity",
            ObjectId=10 * uid + n,
            Id=f"A{n}",
            Name=f"Step {n}",
            Type="Task Dependent",
            CalendarObjectId=1,
            StartDate=at(1),
            FinishDate=at(2, 12, 30),
            **dict.fromkeys(
                ("AtCompletionDuration", "PlannedDuration", "RemainingDuration"), "12,5"
            ),
        )
        for n in range(count)
    )
    own = {"ObjectId": uid, "Id": f"P{uid}", "Name": name, "PlannedStartDate": at(1)}
    return tag("Project", *activities, **own, ActivityDefaultCalendarObjectId=1)


def test_mpxj_reads_and_reschedules_our_files_to_the_same_dates(tmp_path):
    pytest.importorskip("mpxj")
    levelled = dv.read(Path(dv.__file__).parent / "examples" / "fit-out.xml")
    results = [dv.solve(own, schedules=500, workers=1) for own in (levelled, dv.example())]
    paths = [tmp_path / "edited.xml", tmp_path / "generated.xml"]
    for result, path in zip(results, paths, strict=True):
        dv.write(result, path)
    command = [sys.executable, Path(__file__).with_name("second_opinion.py"), *paths]
    output = subprocess.run(command, capture_output=True, check=True).stdout.splitlines()[-1]
    for result, opinion in zip(results, json.loads(output), strict=True):
        ours = {
            result.project.activity(placed.id).name: [
                time.isoformat(timespec="minutes") for time in clock_times(result.project, placed)
            ]
            for placed in result.schedule
        }
        assert opinion["stored"] == opinion["scheduled"] == ours


def test_primaveras_xml_with_decimal_commas(tmp_path):
    pytest.importorskip("mpxj")
    shift = tag("WorkTime", Start="08:00:00", Finish="15:59:00")
    days = (tag("StandardWorkHours", shift, DayOfWeek=day) for day in ("Monday", "Tuesday"))
    calendar = tag(
        "Calendar", tag("StandardWorkWeek", *days), ObjectId=1, Name="Two days", Type="Global"
    )
    projects = primavera_project(1, "Depot", 2), primavera_project(2, "Yard", 1)
    content = tag("APIBusinessObjects", calendar, *projects).strip()
    namespace = ' xmlns="http://xmlns.oracle.com/Primavera/P6/V19.12/API/BusinessObjects">'
    project = read(tmp_path, content.replace(">", namespace, 1), project="yard")
    assert list(dates(project).values()) == [(at(1), at(2, 12, 30))]
    assert project.source.suffix == ".xml" and "Export the plan as XER" in project.warnings[0]


def test_a_real_mpp_file(shared):
    pytest.importorskip("mpxj")
    assert compare_dates(dv.read(shared / "real" / "plans" / "house-89.mpp")) == (89, [])


def test_a_file_that_is_cut_short(tmp_path):
    pytest.importorskip("mpxj")
    with pytest.raises(dv.InputError, match=r"plan\.mpp: the file is damaged or cut short"):
        read(tmp_path, COMPOUND_FILE + bytes(2000), "plan.mpp")


def test_another_kind_of_file(tmp_path):
    with pytest.raises(dv.InputError, match="no file of MS Project"):
        read(tmp_path, b"PK\3\4", "plan.mpp")


def test_without_the_extra(tmp_path, monkeypatch):
    monkeypatch.setattr(reader, "find_spec", lambda _: None)
    with pytest.raises(dv.InputError, match=r"pip install 'deap-vega\[mpp\]'"):
        read(tmp_path, COMPOUND_FILE, "plan.mpp")
