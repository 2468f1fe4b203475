"""What users stored, and programs that they wrote, keep working. Never write these files again."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import deap_vega as dv
from deap_vega.cli.app import main
from tests.real_plans import random_plan

HERE = Path(__file__).parent


@pytest.mark.parametrize("version", [1, 2])
def test_a_run_folder_resumes_and_its_result_holds(version, tmp_path):
    folder = shutil.copytree(HERE / "solver" / f"format_{version}", tmp_path / "run")
    files = [str(folder / name) for name in ("project.json", "result.json")]
    assert json.loads((folder / "project.json").read_text())["format"] == version
    assert json.loads((folder / "result.json").read_text())["format"] == version
    assert main(["check", *files]) == 0
    assert main(["resume", str(folder), "--generations", "6", "--workers", "1", "--json"]) == 0
    assert json.loads((folder / "result.json").read_text())["generations"] == 6
    assert main(["check", *files]) == 0


@pytest.mark.parametrize(
    "page", sorted((HERE / "first_release").glob("*.txt")), ids=lambda p: p.stem
)
def test_the_examples_of_the_first_manual(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(page.read_text(), names)
    assert names["project"].activities


def test_json_holds_every_feature(tmp_path):
    for seed in range(60):
        dv.write(project := random_plan(seed, size=6), tmp_path / "plan.json")
        again = dv.read(tmp_path / "plan.json")
        assert again == replace(project, name="plan")
