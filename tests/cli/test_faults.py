"""Faults that befall real processes. Each run's `finish` also sees that no process is left."""

import json
import os
import signal
from itertools import count
from pathlib import Path

import pytest

from deap_vega.cli.app import main
from deap_vega.cli.exits import as_argument
from tests.parallel.launching import (
    PLAIN,
    PROJECT,
    TUNED,
    UNDER_SCOOP,
    essence,
    flags,
    open_lab,
    undisturbed,
)

lab = pytest.fixture(open_lab, name="lab")
SAVED = (*flags(TUNED), "--out=run")
EXACT = ("project.json", "--json", "--objective=makespan", "--algorithm=cp-sat", "--time-limit=600")


@pytest.fixture
def resume(lab, capsys, monkeypatch):
    monkeypatch.setattr("deap_vega.cli.running.save_run", lambda *_: None)  # figures take long
    monkeypatch.setattr("deap_vega.cli.running.preload", bool)

    def resumed():
        assert main(["resume", str(lab.folder / "run"), "--json"]) == 0
        return essence(json.loads(capsys.readouterr().out))

    return resumed


def saved_result(lab):
    return json.loads((lab.folder / "run" / "result.json").read_text())


def test_a_worker_that_dies_in_mid_run_changes_nothing(lab):
    run = lab.run(*UNDER_SCOOP, *flags(TUNED), fault="worker dies")
    assert len(run.who("died")) == 1
    assert essence(run.result) == undisturbed(TUNED)


def test_a_killed_run_resumes_to_the_same_result(lab, resume):
    run = lab.start(*PLAIN, *SAVED, fault="hold").wait_for("held")
    run.process.kill()
    assert run.finish().code == -signal.SIGKILL
    assert resume() == undisturbed(TUNED)


def test_a_run_killed_while_it_writes_a_checkpoint_resumes_to_the_same_result(lab, resume):
    run = lab.run(*PLAIN, *SAVED, fault="die saving")
    assert run.code == -signal.SIGKILL
    assert list(lab.folder.glob("run/.*.tmp"))
    assert resume() == undisturbed(TUNED)
    assert not list(lab.folder.glob("run/.*.tmp"))


@pytest.mark.parametrize(
    ("program", "send", "number"),
    [
        (PLAIN, os.killpg, signal.SIGINT),
        (PLAIN, os.kill, signal.SIGTERM),
        (UNDER_SCOOP, os.killpg, signal.SIGINT),
        (UNDER_SCOOP, os.killpg, signal.SIGTERM),
        (UNDER_SCOOP, os.kill, signal.SIGKILL),
    ],
    ids=["ctrl-c", "sigterm", "scoop ctrl-c", "scoop sigterm", "launcher killed"],
)
def test_an_interrupted_run_reports_saves_and_resumes(lab, resume, program, send, number):
    run = lab.start(*program, *SAVED, fault="hold").wait_for("held")
    send(run.process.pid, number)
    run.finish()
    assert program == UNDER_SCOOP or run.code == 130  # SCOOP's launcher has codes of its own
    assert "deap-vega resume run" in run.err
    assert run.result["activities"] == saved_result(lab)["activities"]
    assert run.result["schedules"] < undisturbed(TUNED)["schedules"]
    assert resume() == undisturbed(TUNED)


@pytest.mark.parametrize("program", [PLAIN, UNDER_SCOOP], ids=["plain", "scoop"])
def test_ctrl_c_in_the_exact_stage_reports_the_best_so_far(lab, program):
    run = lab.start(*program, *EXACT).wait_for("found by cp-sat")
    os.killpg(run.process.pid, signal.SIGINT)
    assert (run.finish().result["status"], run.result["interrupted"]) == ("feasible", True)
    assert program == UNDER_SCOOP or run.code == 130


def test_a_long_bench_ends_when_the_launcher_is_killed(lab):
    (lab.folder / "set").mkdir()
    (lab.folder / "project.json").rename(lab.folder / "set" / "project.json")
    run = lab.start(*UNDER_SCOOP, "bench", "set", "--algorithm=tuned", "--time-limit=3600")
    run.wait_for("epoch").process.kill()
    assert "interrupted" in run.finish().err


def test_a_plain_run_opens_no_socket(lab):
    run = lab.start(*PLAIN, *flags(TUNED), "--workers=2", fault="hold").wait_for("held")
    files = [os.readlink(file) for file in Path(f"/proc/{run.process.pid}/fd").iterdir()]
    assert run.living() == [run.process.pid]
    assert not [file for file in files if file.startswith("socket:")]


def test_a_full_disk_is_told_and_the_schedule_is_printed(lab):
    import resource

    room = (lab.folder / "project.json").stat().st_size // 2
    run = lab.run(
        *PLAIN,
        *("project.json", "--algorithm=vega", "--generations=1", "--out=run"),
        fault="unwatched",
        prepare=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    assert (run.code, run.err.count("cannot save to run/project.json: File too large")) == (2, 1)
    assert {activity.id for activity in PROJECT.activities} <= set(run.out.split())
    assert not list(lab.folder.glob("run/.*.tmp"))


def test_a_folder_that_cannot_be_made_is_told_and_the_schedule_is_printed(lab, capsys):
    project = str(lab.folder / "project.json")
    assert main([project, *flags(TUNED)[1:], f"--out={project}/run"]) == 2
    out, err = capsys.readouterr()
    assert f"cannot save to {project}/run" in err
    assert essence(json.loads(out)) == undisturbed(TUNED)


def failing_renames(monkeypatch, fails):
    real, attempts = Path.replace, count()

    def replace(draft, path):
        if path.name == "checkpoint.npz" and fails(next(attempts)):
            raise PermissionError(13, "Access is denied")
        return real(draft, path)

    monkeypatch.setattr(Path, "replace", replace)
    monkeypatch.setattr("deap_vega.formats.files.time.sleep", bool)


@pytest.mark.parametrize(
    ("fails", "told"),
    [(lambda n: n < 1, 0), (lambda n: n < 4, 0), (lambda n: n > 0, 1)],
    ids=["one rename", "one checkpoint", "all but the first"],
)
def test_a_checkpoint_that_fails_is_told_only_if_none_replaces_it(
    lab, resume, capsys, monkeypatch, fails, told
):
    failing_renames(monkeypatch, fails)
    monkeypatch.chdir(lab.folder)
    assert main(SAVED) == 0
    err = capsys.readouterr().err
    assert err.count("is out of date: Access is denied") == told and "cannot save" not in err
    assert resume() == undisturbed(TUNED)


@pytest.mark.parametrize(
    ("platform", "path", "shown"),
    [
        ("win32", r"runs\20260301-depot", r"runs\20260301-depot"),
        ("win32", r"C:\My plans\R&D", r'"C:\My plans\R&D"'),
        ("linux", "my plans/$x", "'my plans/$x'"),
        ("linux", "-run", "./-run"),
    ],
)
def test_hints_quote_paths_for_the_users_shell(monkeypatch, platform, path, shown):
    with monkeypatch.context() as patch:
        patch.setattr("sys.platform", platform)
        quoted = as_argument(path)
    assert quoted == shown


CTRL_C_IN_IMPORT = """
import os, signal, sys

class Finder:
    def find_spec(self, name, *_):
        if name == sys.argv[-1]:
            try:
                os.kill(os.getpid(), signal.SIGINT)
            except KeyboardInterrupt:  # as a compiled library does
                raise ImportError("initialisation failed")

sys.meta_path.insert(0, Finder())
from deap_vega.main import run
run()
"""


@pytest.mark.parametrize("module", ["deap_vega.model", "deap_vega.cli.app", "numpy"])
def test_ctrl_c_in_an_import_prints_no_traceback(lab, module):
    run = lab.run("-c", CTRL_C_IN_IMPORT, "project.json", "--json", "--out", module)
    assert run.code == 130 and "interrupted" in run.err


def test_a_cold_cache_is_safe_with_several_workers(lab):
    cache = lab.folder / "cache"
    words = ("-m", "scoop", "--hosts", "127.0.0.1", "-n", "3", "deap_vega.main", *flags(TUNED))
    run = lab.run(*words, NUMBA_CACHE_DIR=str(cache))
    assert run.err.count("compiling") == 1
    assert len(list(cache.glob("*/decode.decode-*.nbc"))) == 1
    assert len(run.who("epoch")) > 1
    assert essence(run.result) == undisturbed(TUNED)
