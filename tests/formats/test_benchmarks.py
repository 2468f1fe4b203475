from dataclasses import replace

import pytest

from deap_vega.formats import read, write
from deap_vega.model import Activity, Mode, Project, Resource
from tests.formats.samples import MONDAY, PATTERSON, PSPLIB, SHED, edited, fault, save

TINY = Project(
    [
        Activity("1", [Mode(0)]),
        Activity("2", [Mode(3, {"R1": 4, "N1": 7}), Mode(5, {"R1": 2, "N1": 6})], ["1"]),
        Activity("3", [Mode(2, {"R1": 3, "N1": 9})], ["1"]),
        Activity("4", [Mode(0)], ["2", "3"]),
    ],
    [Resource("R1", 5), Resource("N1", 16, renewable=False)],
    name="tiny",
)


def test_psplib(tmp_path):
    assert read(save(tmp_path / "tiny.mm", PSPLIB)) == TINY


def test_mmlib_spelling(tmp_path):
    text = PSPLIB.replace("RESOURCEAV", " RESOURCE AV").replace("DURATIONS:", "DURATIONS")
    text = text.replace("duration  R 1  N 1", "dur\tR1\tN1").replace("    ", "\t")
    assert read(save(tmp_path / "tiny.mm", text)) == TINY


def test_patterson_ignores_line_breaks(tmp_path):
    project = read(save(tmp_path / "tiny.rcp", PATTERSON))
    assert project.resources == (Resource("R1", 5), Resource("R2", 3))
    assert project.activity("2") == Activity("2", [Mode(3, {"R1": 2, "R2": 1})], ["1"])
    assert [link.predecessor for link in project.activity("4").predecessors] == ["2", "3"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_line_ends_and_extension_case(tmp_path, encoding, line_end):
    data = PSPLIB.replace("\n", line_end).encode(encoding)
    assert read(save(tmp_path / "tiny.MM", data)) == TINY


def test_remarks_may_be_in_a_code_page(tmp_path):
    assert read(save(tmp_path / "tiny.mm", f"file: Süd\n{PSPLIB}".encode("cp1252"))) == TINY


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("  :  0   D", "  :  1   D", "doubly constrained resources are not supported"),
        ("2           2   3", "2           2   9", "line 11: job 1 has the successor 9"),
        ("2           2   3", "3           2   3", "line 11: job 1 declares 3 successors"),
        ("4        1          0", "4  1  1  2", "cycle: 2 -> 4 -> 2"),
        ("3       4    7", "-3       4    7", 'line 20: "-3" is negative'),
        ("3       4    7", "3.5       4    7", 'line 20: "3.5" is not a whole number'),
        ("3       4    7", "3       4", "line 20: expected job 2, mode 1"),
        ("2       3    9", "2       6    9", "activity 3 has no usable mode"),
        ("):  4", "):  5", "after 4 of 5 jobs"),
        ("):  4", "):  400000", "above the limit of 100,000"),
        ("         2     5       2    6\n", "", "line 21: expected job 2, mode 2"),
        ("5   16", "5", "expected 2 capacities, found 1"),
        ("duration  R 1  N 1", "duration  N 1  R 1", "line 17: the columns are N1 R1"),
        ("projects                      :  1", "projects : 2", "several projects"),
    ],
)
def test_psplib_faults(tmp_path, old, new, message):
    found = fault(read, save(tmp_path / "bad.mm", edited(PSPLIB, old, new)))
    assert found.startswith(str(tmp_path / "bad.mm"))
    assert message in found


@pytest.mark.parametrize(
    ("name", "text"), [("a.mm", PSPLIB), ("a.rcp", PATTERSON)], ids=["mm", "rcp"]
)
def test_no_truncation_passes_for_a_smaller_project(tmp_path, name, text):
    data_end = len(text.rstrip("*\n"))
    for length in [*range(0, data_end, 7), data_end - 1]:
        assert name in fault(read, save(tmp_path / name, text[:length]))


def test_patterson_refuses_what_follows_the_last_job(tmp_path):
    assert 'line 8: "7" follows' in fault(read, save(tmp_path / "a.rcp", PATTERSON + "7"))


@pytest.mark.parametrize(
    ("name", "text"), [("a.mm", PSPLIB), ("a.rcp", PATTERSON)], ids=["mm", "rcp"]
)
def test_round_trip(tmp_path, name, text):
    project = read(save(tmp_path / name, text))
    write(project, tmp_path / name)
    assert read(tmp_path / name) == project


@pytest.mark.parametrize(
    ("project", "name", "lost"),
    [
        (SHED, "a.mm", "the activity ids, the activity names, the mode names"),
        (TINY, "a.sm", "the further modes"),
        (TINY, "a.rcp", "the nonrenewable resources"),
        (replace(TINY, deadline=9), "a.mm", "the deadline"),
        (TINY.with_unit_costs({"R1": 2}), "a.mm", "the unit costs"),
    ],
)
def test_a_lossy_file_is_not_written(tmp_path, project, name, lost):
    assert lost in fault(write, project, tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_a_calendar_can_be_laid_over(tmp_path):
    project = read(save(tmp_path / "a.mm", PSPLIB), start_date=MONDAY, working_days="Mon-Sat")
    assert project.calendar.working_days == (0, 1, 2, 3, 4, 5)


def test_files_of_each_public_library(shared):
    for folder in (shared / "instances").iterdir():
        files = sorted(path for path in folder.iterdir() if path.suffix != ".csv")
        for path in files[::25]:
            assert read(path).activities[-1].modes == (Mode(0, name="1"),)
