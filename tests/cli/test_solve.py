import json
import subprocess
import sys

import pytest

from deap_vega import write
from deap_vega.cli.app import COMMANDS, main
from tests.projects import random_project


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(random_project(5, size=8, features=False), tmp_path / "plan.json")
    return tmp_path


def answer(capsys, *words, code=0):
    assert main([*words, "--json"]) == code
    return json.loads(capsys.readouterr().out)


def test_json_follows_the_contract_and_saves_nothing(capsys, folder):
    result = answer(capsys, "solve", "plan.json", "--period-cost", "2.50", "--seed", "7")
    assert (result["format"], result["status"], result["seed"]) == (1, "optimal", 7)
    assert result["objective"] == result["lower_bound"] == result["cost"] + 2.5 * result["makespan"]
    assert result["makespan"] == max(activity["finish"] for activity in result["activities"])
    assert {"id", "mode", "start", "finish"} == set(result["activities"][0])
    assert [path.name for path in folder.iterdir()] == ["plan.json"]


def test_solve_is_the_default_command_and_the_example_the_default_file(capsys):
    assert len(answer(capsys, "plan.json")["activities"]) == 8
    assert len(answer(capsys, "--schedules", "50")["activities"]) == 37


def test_a_run_folder_is_whole_passes_the_check_and_is_never_overwritten(capsys, folder):
    words = [
        "plan.json",
        "--algorithm",
        "vega",
        "--generations",
        "3",
        "--p-mut",
        "0.2",
        "--out",
        "run",
    ]
    assert main(words) == 0
    assert capsys.readouterr().err == ""  # no progress display in a pipe
    first = (folder / "run/result.json").read_bytes()
    saved = json.loads(first)
    assert saved["parameters"].items() >= {"p_mut": 0.2, "population": 100, "viruses": 10}.items()
    assert "deap" in saved["versions"]
    names = (
        "schedule.csv history.csv gantt.png resources.png convergence.png report.html schedule.xlsx"
    )
    assert all((folder / "run" / name).stat().st_size for name in names.split())
    assert main(["check", "plan.json", "run/result.json"]) == 0
    assert main([*words, "--seed", "1"]) == 0
    assert (folder / "run/result.json").read_bytes() == first


def test_no_schedule_exits_with_1_and_a_reason(capsys):
    result = answer(capsys, "plan.json", "--deadline", "1", code=1)
    assert (result["status"], result["activities"]) == ("infeasible", [])
    assert result["reason"].startswith("deadline 1, the earliest possible finish is")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["absent.mm"], "absent.mm"),
        (["plan.json", "--unit-cost", "R9=1"], "no resource R9"),
        (["plan.json", "--deadline", "-1"], "deadline must not be negative"),
        (["plan.json", "--time-limit", "0"], "above 0"),
        (["plan.json", "--algorithm", "vega", "--p-cut", "2"], "p_cut must lie between 0 and 1"),
        (["plan.json", "--speed", "9"], "unrecognized arguments"),
    ],
)
def test_bad_input_exits_with_2_and_leaves_no_folder(capsys, folder, words, cause):
    assert main(words) == 2
    assert cause in capsys.readouterr().err
    assert not (folder / "runs").exists()


def test_tradeoff_prints_its_points_by_rising_makespan(capsys, folder):
    curve = answer(capsys, "tradeoff", "plan.json", "--out", "curve")
    spans, costs = ([point[key] for point in curve["points"]] for key in ("makespan", "cost"))
    assert (curve["format"], curve["complete"]) == (1, True)
    assert len(spans) > 1
    assert (spans, costs) == (sorted(set(spans)), sorted(set(costs), reverse=True))
    assert (folder / "curve/tradeoff.png").exists()


def test_help_loads_no_heavy_library():
    program = (
        "import sys, deap_vega.main; from deap_vega.cli.app import main\n"
        f"for command in {list(COMMANDS)}: assert main([command, '--help']) == 0\n"
        "heavy = {'numpy', 'numba', 'ortools', 'matplotlib', 'scoop', 'openpyxl', 'scipy'}\n"
        "assert not heavy & set(sys.modules), heavy & set(sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
