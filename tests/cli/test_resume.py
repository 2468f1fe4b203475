import json

import pytest

import deap_vega
from deap_vega import Activity, Mode, Project, Resource
from deap_vega.cli.app import main
from deap_vega.formats.stored.result_json import result_to_dict
from tests.parallel.launching import PAPER, PROJECT, TUNED, essence, flags, undisturbed

# Only a search can tell that the three do not fit into five periods.
CROWDED = Project(
    [Activity(id, [Mode(2, {"crew": 2})]) for id in "abc"], [Resource("crew", 3)], deadline=5
)


@pytest.fixture
def cli(tmp_path, capsys, monkeypatch):
    """Runs a command line, and returns its exit code with its result or its complaint."""

    def save_result_only(result, folder):  # figures take long
        (folder / "result.json").write_text(json.dumps(result_to_dict(result)))

    def run(*words):
        code = main(words)
        out, err = capsys.readouterr()
        return code, json.loads(out) if out else err

    monkeypatch.setattr("deap_vega.cli.running.save_run", save_result_only)
    monkeypatch.setattr("deap_vega.cli.running.preload", bool)
    monkeypatch.chdir(tmp_path)
    deap_vega.write(PROJECT, "project.json")
    return run


@pytest.mark.parametrize(
    "words",
    [
        flags(TUNED | {"generations": 3}),
        flags(PAPER | {"generations": 3}),
        flags({"objective": "makespan", "time-limit": 0.2}),
        ["--json", "--algorithm=tuned", "--schedules=99"],
    ],
    ids=["tuned", "vega", "auto", "workbook"],
)
def test_resuming_a_finished_run_spoils_nothing(cli, words):
    code, first = cli(*words, "--out=run")
    again_code, again = cli("resume", "run", "--json")
    assert (again_code, essence(again)) == (code, essence(first))


def test_a_proof_that_there_is_no_schedule_outlasts_the_time_limit(cli):
    deap_vega.write(CROWDED, "crowded.json")
    assert cli("crowded.json", "--json", "--out=run", "--algorithm=cp-sat")[0] == 1
    code, again = cli("resume", "run", "--json", "--time-limit=1e-9")
    assert (code, again["status"]) == (1, "infeasible")


def test_a_new_limit_extends_a_run(cli):
    _, first = cli(*flags(PAPER | {"generations": 2}), "--out=run")
    _, longer = cli("resume", "run", "--json", "--generations=5")
    assert (first["generations"], longer["generations"]) == (2, 5)
    assert longer["objective"] <= first["objective"]


def test_an_interrupted_run_of_the_papers_algorithm_resumes_to_the_same_result(cli, monkeypatch):
    settings, asked = PAPER | {"generations": 120}, iter(range(11_000, -(10**9), -1))
    with monkeypatch.context() as patch:
        patch.setattr("deap_vega.cli.running.broker_lost.is_set", lambda: next(asked) <= 0)
        assert cli(*flags(settings), "--out=run")[0] == 130
    assert essence(cli("resume", "run", "--json")[1]) == undisturbed(settings)


def test_what_cannot_be_resumed_is_refused_by_name(cli, tmp_path):
    assert cli("resume", ".") == (2, "deap-vega: .: this is no run folder with a checkpoint.npz\n")
    cli(*flags(PAPER | {"generations": 1}), "--out=run")
    deap_vega.write(CROWDED, "run/project.json")
    code, said = cli("resume", "run")
    assert code == 2
    assert "checkpoint.npz: the checkpoint is of another project" in said
    (tmp_path / "run" / "checkpoint.npz").write_bytes(b"")
    assert "checkpoint.npz: the checkpoint is damaged" in cli("resume", "run")[1]


def test_start_from_takes_a_run_folder(cli):
    _, first = cli(*flags(TUNED | {"generations": 3}), "--out=run")
    _, again = cli(*flags(PAPER | {"generations": 0}), "--start-from=run")
    assert again["objective"] <= first["objective"]
    deap_vega.write(CROWDED, "crowded.json")
    assert "result.json: its schedule shares no" in cli("crowded.json", "--start-from=run")[1]
