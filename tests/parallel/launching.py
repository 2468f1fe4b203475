"""Running the program in processes of its own, as a user does, and seeing what each of them did."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import count
from pathlib import Path

import pytest

import deap_vega
from deap_vega.formats.stored.result_json import result_to_dict
from tests.projects import random_project

CHECKOUT = Path(__file__).parents[2]
PROJECT = random_project(1, 80, features=False, renewables=9, slack=0.6)  # too hard for a proof
TUNED = {"objective": "makespan", "algorithm": "tuned", "generations": 60, "islands": 2, "seed": 3}
PAPER = {"objective": "makespan", "algorithm": "vega", "generations": 30, "seed": 3}
PLAIN = ("-m", "deap_vega.main")
SCOOP = ("-m", "scoop", "--hosts", "127.0.0.1", "-n", "2")
UNDER_SCOOP = (*SCOOP, "deap_vega.main")
PATIENCE = 200  # seconds, and reached only when a test fails


def flags(settings):
    return ["project.json", "--json", *(f"--{name}={value}" for name, value in settings.items())]


def essence(result):
    """What must not depend on where a run went, or on what befell it."""
    return {key: result[key] for key in ("status", "objective", "schedules", "activities")}


@cache
def _undisturbed(settings):
    return essence(result_to_dict(deap_vega.solve(PROJECT, **dict(settings), workers=1)))


def undisturbed(settings):
    return _undisturbed(tuple(settings.items()))


def wait_until(condition):
    until = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < until, "waited in vain"
        time.sleep(0.01)


def _start_time(pid):
    """None if a process has ended. The time tells it from a later one with the same id."""
    with suppress(OSError):
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
        return fields[19] if fields[0] != "Z" else None
    return None


@dataclass
class Run:
    process: subprocess.Popen
    notes: Path
    out: str = ""
    err: str = ""

    def who(self, what):
        """The ids of the processes that did this."""
        return {int(note.name.rpartition("-")[2]) for note in self.notes.glob(f"{what}-*")}

    def wait_for(self, what):
        wait_until(lambda: self.who(what) or self.process.poll() is not None)
        assert self.who(what), self.process.communicate()
        return self

    def living(self):
        started = {pid: (self.notes / f"started-{pid}").read_text() for pid in self.who("started")}
        return [pid for pid, when in started.items() if _start_time(pid) == when]

    def finish(self):
        """Wait until every process of the run has ended, none of them with a traceback."""
        self.out, self.err = self.process.communicate(timeout=PATIENCE)
        wait_until(lambda: not self.living())
        assert "Traceback" not in self.out + self.err, self.out + self.err
        return self

    @property
    def code(self):
        return self.process.returncode

    @property
    def result(self):
        return json.loads(self.out)


class Lab:
    """A user's folder, with the project and the launcher in it."""

    def __init__(self, folder):
        self.folder, self._runs, self._numbers = folder, [], count()
        deap_vega.write(PROJECT, folder / "project.json")
        shutil.copy(CHECKOUT / "deap_vega.main", folder)

    def start(self, *words, fault="", cwd=None, prepare=bool, **variables):
        """Start Python with these arguments. The faults are in spy/sitecustomize.py."""
        notes = self.folder / f"notes-{next(self._numbers)}"
        notes.mkdir()
        path = os.pathsep.join([str(Path(__file__).parent / "spy"), str(CHECKOUT)])
        variables |= {"PYTHONPATH": path, "SPY_NOTES": str(notes), "SPY_FAULT": fault}
        process = subprocess.Popen(
            [sys.executable, *words],
            cwd=cwd or self.folder,
            env=os.environ | variables,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
            preexec_fn=prepare,
        )
        self._runs.append(Run(process, notes))
        return self._runs[-1]

    def run(self, *words, **options):
        return self.start(*words, **options).finish()

    def close(self):
        for pid in (pid for run in self._runs for pid in run.living()):
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)


def open_lab(tmp_path):
    """The body of the `lab` fixture."""
    if sys.platform != "linux":
        pytest.skip("processes are followed through /proc")
    lab = Lab(tmp_path)
    yield lab
    lab.close()
