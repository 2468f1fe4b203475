import csv
import os
import signal
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest

import deap_vega as dv
from deap_vega.cli.app import main
from deap_vega.experiments.bench import runs
from deap_vega.experiments.generator import generate

FLAGS = ["--algorithm=vega", "--algorithm=tuned:viruses=0", "--seeds=2", "--schedules=300"]
LAUNCHER = Path(__file__).parents[2] / "deap_vega.main"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("set").mkdir()
    for seed in range(3):
        dv.write(generate(12, seed=seed, max_price=0), f"set/{seed}.json")


def answers(out):
    with open(f"{out}/runs.csv") as file:
        return [row | {"seconds": None} for row in csv.DictReader(file)]


def test_a_run_is_what_solve_gives_and_an_earlier_one_is_kept(capsys):
    assert main(["bench", "set", *FLAGS, "--workers=1"]) == 0
    assert "set, makespan: 3 files, 2 seeds" in capsys.readouterr().out
    (out,) = Path("runs").iterdir()
    rows = answers(out)
    result = dv.solve(dv.read("set/2.json"), algorithm="vega", schedules=300, seed=1)
    assert len(rows) == 12
    assert list(rows[-2].values())[:5] == ["2.json", "vega", "1", "feasible", str(result.makespan)]
    assert (out / "gap.png").read_bytes().startswith(b"\x89PNG")

    assert main(["bench", "set", *FLAGS, "--workers=1", "--seeds=3", f"--out={out}"]) == 2
    assert 'other settings (seeds: "2", now "3")' in capsys.readouterr().err
    dv.write(generate(5), "set/0.json")
    assert main(["bench", "set", *FLAGS, "--workers=1", f"--out={out}"]) == 2
    assert "digest of the files" in capsys.readouterr().err
    assert answers(out) == rows


def test_jobs_and_scoop_give_the_same_answers():
    command = ["bench", "set", *FLAGS]
    assert main([*command, "--workers=1", "--out=one"]) == 0
    assert main([*command, "--workers=1", "--jobs=2", "--out=two"]) == 0
    scoop = [sys.executable, "-m", "scoop", "--hosts", "127.0.0.1", "-n", "2", str(LAUNCHER)]
    subprocess.run([*scoop, *command, "--out=scoop"], check=True, timeout=300)
    assert answers("one") == answers("two") == answers("scoop")


@pytest.mark.skipif(os.name != "posix", reason="it sends SIGINT")
def test_ctrl_c_does_not_wait_for_the_running_solves():
    variants = ["--algorithm=ga:generations=1", "--algorithm=ga:time-limit=3600"]
    command = [sys.executable, "-m", "deap_vega.main", "bench", "set", *variants, "--jobs=2"]
    journal = Path("out/journal.jsonl")
    with subprocess.Popen([*command, "--out=out"], stderr=subprocess.PIPE, text=True) as bench:
        try:
            while bench.poll() is None and not (journal.exists() and "task" in journal.read_text()):
                time.sleep(0.05)
            bench.send_signal(signal.SIGINT)
            errors = bench.communicate(timeout=300)[1]
        finally:
            bench.kill()
    assert bench.returncode == 130
    assert "repeat the command with --out out" in errors and "Traceback" not in errors


def test_an_interrupted_run_goes_on_where_it_was(monkeypatch):
    calls, solve = [], runs.run

    def fragile(*arguments):
        calls.append(arguments)
        if len(calls) == 5:
            raise KeyboardInterrupt
        return solve(*arguments)

    monkeypatch.setattr(runs, "run", fragile)
    assert main(["bench", "set", *FLAGS, "--out=out"]) == 130
    assert main(["bench", "set", *FLAGS, "--out=out"]) == 0
    assert (len(calls), len(answers("out"))) == (13, 12)


def test_claims_are_held_against_the_best_values(capsys):
    dv.write(replace(generate(4, max_price=0), deadline=1), "set/none.json")
    Path("best.csv").write_text("file,makespan\nnone.json,\n1.json,1\n")
    assert main(["bench", "set", "--best=best.csv", "--out=out", "--workers=1"]) == 1
    assert "1.json, auto, seed 0: it says that" in capsys.readouterr().err
    assert [(row["status"], bool(row["fault"])) for row in answers("out")] == [
        ("infeasible", False),
        ("optimal", True),
    ]


def test_a_schedule_that_does_not_hold_is_caught(monkeypatch, capsys):
    solve = runs.run

    def careless(*arguments):
        result = solve(*arguments)
        return replace(result, schedule=dv.Schedule(list(result.schedule)[1:]))

    monkeypatch.setattr(runs, "run", careless)
    assert main(["bench", "set", "--sample=1", *FLAGS, "--unit-cost=R1=2"]) == 1
    printed = capsys.readouterr()
    assert "set, cost: 1 file" in printed.out
    assert "1.json, vega, seed 0: the schedule does not hold" in printed.err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["nowhere"], "nowhere: there is no such folder"),
        (["."], "holds no project file"),
        (["set", "--best=best.csv", "--sample=1"], '--best lists "gone.mm", which is not there'),
        (["broken"], "a.mm: the file is empty"),
        (["set", "--sample=0"], "--sample must be at least 1"),
        (["set", "--seeds=0"], "--seeds must be at least 1"),
        (["set", "--unit-cost=X=1"], "no project in set has a resource X"),
        (["set", "--algorithm=ga", "--algorithm=ga"], "ga is given twice"),
    ],
)
def test_bad_input_is_refused_before_any_run(words, message, capsys):
    Path("best.csv").write_text("file,makespan\ngone.mm,30\n0.json,30\n")
    Path("broken").mkdir()
    Path("broken/a.mm").touch()
    assert main(["bench", *words]) == 2
    assert message in capsys.readouterr().err
    assert not Path("runs").exists()
