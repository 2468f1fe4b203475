import csv
import errno
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from pathlib import Path

import pytest
from openpyxl import load_workbook

from deap_vega.model import (
    Activity,
    Mode,
    Objective,
    Placement,
    Project,
    Resource,
    Result,
    Schedule,
    Tradeoff,
)
from deap_vega.report.folder import new_run_folder, preload, save_run, save_tradeoff
from tests.report.samples import kitchen, kitchen_curve, searched, solved, without_schedule

ALWAYS = {"result.json", "history.csv", "report.html"}
OF_SCHEDULE = {"schedule.csv", "schedule.xlsx", "gantt.png", "resources.png", "convergence.png"}


def names(folder):
    return {path.name for path in folder.iterdir()}


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    save_run(searched(solved(kitchen())), folder)
    return folder


@pytest.mark.parametrize("name", ["Depot", "../../up", "", "滨江:大厦?", "x" * 500])
def test_the_default_is_a_new_folder_under_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    first, second = new_run_folder(None, name), new_run_folder(None, name)
    assert first != second
    assert first.parent == second.parent == Path("runs") and first.is_dir() and second.is_dir()


def test_a_named_folder_is_used_if_it_holds_no_run(tmp_path):
    (tmp_path / "notes.txt").touch()
    assert new_run_folder(tmp_path, "x") == tmp_path
    assert new_run_folder(tmp_path / "a" / "b", "x") == tmp_path / "a" / "b"


def test_no_file_that_a_run_writes_is_ever_overwritten(run, tmp_path):
    (tmp_path / "curve").mkdir()
    save_tradeoff(kitchen_curve(), tmp_path / "curve")
    for name in names(run) | names(tmp_path / "curve") | {"project.json", "checkpoint.npz"}:
        out = tmp_path / f"holds {name}"
        (out / "run-2").mkdir(parents=True)
        (out / name).touch()
        assert new_run_folder(out, "x") == out / "run-3"


def test_racing_runs_get_a_folder_each(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        folders = set(pool.map(new_run_folder, [tmp_path / "out"] * 24, "x" * 24))
    assert len(folders) == 24 and tmp_path / "out" in folders


@pytest.mark.parametrize("out", ["file", "file/below"])
def test_a_place_that_cannot_be_a_folder_is_refused(out, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(OSError, match="file"):
        new_run_folder(tmp_path / out, "x")


def test_a_run_holds_its_files_and_no_drafts(run):
    assert names(run) == ALWAYS | OF_SCHEDULE | {"schedule.xml"}
    assert json.loads((run / "result.json").read_text("utf-8"))["cost"] == 17402.93
    assert len(rows(run / "history.csv")) == 40


def test_the_csv_and_the_workbook_hold_the_same_typed_schedule(run):
    first = rows(run / "schedule.csv")[0]
    assert (first["id"], first["finish"], first["cost"]) == ("A", "3", "1861.50")
    assert first["finish date"] == "2027-03-03"
    header, *body = load_workbook(run / "schedule.xlsx")["schedule"].values
    assert list(header) == list(first) and len(body) == 12
    assert body[0][4:9] == (3, 3, datetime(2027, 3, 1), datetime(2027, 3, 3), 1861.5)


def test_saving_again_replaces_the_run_and_leaves_nothing_stale(tmp_path):
    for name in ALWAYS | OF_SCHEDULE | {"checkpoint.npz"}:
        (tmp_path / name).write_text("old")
    save_run(without_schedule(), tmp_path)
    assert names(tmp_path) == ALWAYS | {"checkpoint.npz"}
    assert "need 52, there are 50" in (tmp_path / "report.html").read_text("utf-8")


def test_a_full_disk_names_the_file_and_keeps_the_earlier_one(tmp_path, monkeypatch):
    def write_half(path, content):
        path.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    (tmp_path / "result.json").write_text("old")
    monkeypatch.setattr(Path, "write_bytes", write_half)
    with pytest.raises(OSError, match=r"No space.*result\.json'"):
        save_run(without_schedule(), tmp_path)
    assert names(tmp_path) == {"result.json"} and (tmp_path / "result.json").read_text() == "old"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("duration", [0, 90_000_000])
def test_the_shortest_and_the_longest_horizon_are_saved(duration, tmp_path):
    resources = [Resource("crew", 1), Resource("none", 0), Resource("cash", 0, renewable=False)]
    project = Project([Activity("A", [Mode(duration, {"crew": 1})])], resources)
    schedule = Schedule([Placement("A", "1", 0, duration)])
    save_run(
        Result(project=project, goal=Objective(), status="optimal", schedule=schedule), tmp_path
    )
    assert names(tmp_path) == ALWAYS | OF_SCHEDULE


def test_each_point_of_a_curve_has_its_schedule(tmp_path):
    save_tradeoff(kitchen_curve(), tmp_path)
    book = load_workbook(tmp_path / "tradeoff.xlsx")
    sizes = {sheet.title: sheet.max_row for sheet in book}
    assert sizes == {"curve": 3, "makespan 18": 13, "makespan 21": 13}
    assert [row["proven"] for row in rows(tmp_path / "tradeoff.csv")] == ["no", "yes"]
    assert len(json.loads((tmp_path / "tradeoff.json").read_text("utf-8"))["points"]) == 2


def test_an_empty_curve_is_saved_with_its_reason(tmp_path):
    save_tradeoff(Tradeoff(kitchen(), (), reason="too tight"), tmp_path)
    assert names(tmp_path) == {"tradeoff.json", "tradeoff.csv", "report.html"}
    assert "too tight" in (tmp_path / "report.html").read_text("utf-8")


def test_preloading_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    preload()
    assert names(tmp_path) == set()


def test_heavy_libraries_load_only_when_needed_and_pyplot_never():
    script = """
import sys
from deap_vega.report import folder
from deap_vega.report.pages import notebook
from deap_vega.report import summary
assert not {"matplotlib", "openpyxl", "jinja2"} & sys.modules.keys()
folder.preload()
assert {"matplotlib", "openpyxl", "jinja2"} <= sys.modules.keys()
assert "matplotlib.pyplot" not in sys.modules
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
