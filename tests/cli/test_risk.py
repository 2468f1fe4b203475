import json
from dataclasses import replace
from datetime import date

import pytest

import deap_vega as dv
from deap_vega.cli.app import main
from deap_vega.solver import search

NAME = "<script>$x$ {id}"
SPREAD = "--spread=-10%,+30%"


@pytest.fixture
def plan(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    project = dv.generate(8, seed=3)
    first, *rest = project.activities
    activities = [replace(first, name=NAME, due=40), *rest]
    dv.write(
        replace(project, activities=activities, calendar=dv.Calendar(date(2027, 3, 1))), "p.json"
    )
    return "p.json"


def printed(capsys, *words):
    assert main([*words, "--workers=1", "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_it_saves_a_page_figures_and_the_schedule(plan, tmp_path, capsys):
    assert main(["risk", plan, "--spread", "-10%,+30%", "--samples=500", "--out=run"]) == 0
    words = capsys.readouterr().out
    assert "To be 80% sure" in words and "P95" in words and "500 samples" in words
    files = {path.name for path in (tmp_path / "run").glob("[!.]*")}
    assert files == {
        "risk.json",
        "risk.csv",
        "risk.png",
        "drivers.png",
        "report.html",
        "result.json",
    }
    page = (tmp_path / "run/report.html").read_text()
    assert "&lt;script&gt;$x$ {id}" in page and "<script" not in page
    again = printed(capsys, "risk", plan, SPREAD, "--samples=500", "--start-from=run")
    assert again == json.loads((tmp_path / "run/risk.json").read_text())
    assert again["format"] == 1 and again["p50"] < again["p80"] < again["p95"]
    assert [chance["kind"] for chance in again["chances"]] == ["planned", "due"]


def test_a_plan_with_no_range_still_gets_its_page(plan, tmp_path, capsys):
    assert main(["risk", plan, "--samples=10", "--out=run"]) == 0
    assert capsys.readouterr().out.startswith("Warning: No remaining duration has a range")
    assert (tmp_path / "run/drivers.png").exists()


def test_no_schedule_is_no_simulation(plan, capsys):
    assert main(["risk", plan, "--deadline=1", "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["status"] == "infeasible"


def test_a_schedule_that_no_longer_holds_is_refused(plan, capsys):
    printed(capsys, "solve", plan, "--algorithm=tuned", "--schedules=20", "--out=run")
    assert main(["risk", plan, "--start-from=run", "--status-date=2027-03-05"]) == 2
    assert "result.json: the schedule does not hold" in capsys.readouterr().err


def test_a_spread_without_a_confidence_is_refused(plan, capsys):
    assert main(["solve", plan, SPREAD]) == 2
    assert "--spread goes with --confidence" in capsys.readouterr().err


def test_an_interrupted_search_resumes_to_the_same_answer(plan, tmp_path, capsys, monkeypatch):
    solve = ["solve", plan, "--confidence=80", SPREAD, "--samples=500", "--generations=12"]
    solve += ["--population=8", "--islands=2"]
    whole = printed(capsys, *solve)
    with monkeypatch.context() as patch:
        asked = iter(range(10**6))
        patch.setattr(search.Fittest, "stopped", lambda self: self.best and next(asked) > 1)
        part = printed(capsys, *solve, "--out=run")
    assert 0 < part["generations"] < 12
    resumed = printed(capsys, "resume", "run")
    assert (resumed["activities"], resumed["risk"]) == (whole["activities"], whole["risk"])
    assert (resumed["status"], resumed["risk"]["confidence"]) == ("feasible", 80)
    assert "at 80% confidence" in (tmp_path / "run/report.html").read_text()
    assert "fresh samples" in (tmp_path / "run/risk.html").read_text()
