import io
import json
import random
import zipfile
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from deap_vega import InputError, Parameters, check, read
from deap_vega.islands.settings import Settings
from deap_vega.model import Objective
from deap_vega.solver import checkpoint
from deap_vega.solver.search import Hooks
from deap_vega.solver.solve import run
from tests.projects import random_project

# Written by the first release, in mid-run. Never write it again: later releases must resume it.
FORMAT_1 = Path(__file__).parent / "format_1"
PROJECT = read(FORMAT_1 / "project.json")
SOUND = (FORMAT_1 / "checkpoint.npz").read_bytes()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "checkpoint.npz"


def members(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rewrite(path, name, change):
    """The checkpoint with one member edited, and its checksums right."""
    with zipfile.ZipFile(path, "w") as archive:
        for own, data in members(io.BytesIO(SOUND)).items():
            archive.writestr(own, change(data) if own == name else data)


def edit_state(path, **fields):
    rewrite(path, "state.json", lambda data: json.dumps(json.loads(data) | fields))


def test_a_checkpoint_of_format_1_resumes():
    state = checkpoint.load(FORMAT_1 / "checkpoint.npz", PROJECT)
    result = run(PROJECT, state.goal, state.settings, Hooks(), state)
    assert check(PROJECT, result.schedule) == []
    assert result.schedule.makespan <= state.best.value
    assert result.generations == state.settings.generations > state.islands[0].generations > 0


def test_saving_and_loading_lose_nothing(path):
    checkpoint.save(checkpoint.load(FORMAT_1 / "checkpoint.npz", PROJECT), path)
    assert members(path) == members(io.BytesIO(SOUND))


def last_checkpoint(path, project, goal, settings):
    run(project, goal, settings, Hooks(save=partial(checkpoint.save, path=path)))
    return checkpoint.load(path, project)


def test_renewal_is_kept_in_the_later_format(path):
    settings = Settings(algorithm="vega", generations=1, parameters=Parameters(p_renew=0.5))
    assert last_checkpoint(path, PROJECT, Objective(), settings).settings.parameters.p_renew == 0.5
    assert json.loads(members(path)["state.json"])["format"] == 2


def test_a_bound_that_was_rounded_a_cent_above_the_optimum_resumes(path):
    project = random_project(1, features=False)
    state = last_checkpoint(path, project, Objective(), Settings(algorithm="cp-sat", workers=1))
    last = state.progress[-1] | {"lower_bound": state.progress[-1]["objective"] + 0.01}
    checkpoint.save(replace(state, bound=state.best.value + 1, progress=[last]), path)
    result = run(project, state.goal, state.settings, Hooks(), checkpoint.load(path, project))
    assert (result.status, result.lower_bound) == ("optimal", result.objective)
    assert result.progress[-1]["lower_bound"] == float(result.objective)
    checkpoint.save(replace(state, bound=state.best.value + 2), path)
    with pytest.raises(InputError, match="damaged"):
        checkpoint.load(path, project)


def test_a_checkpoint_of_another_project_is_refused():
    with pytest.raises(InputError, match=r"checkpoint\.npz: .* of another project"):
        checkpoint.load(FORMAT_1 / "checkpoint.npz", random_project(0))


def test_a_newer_format_is_refused(path):
    edit_state(path, format=3)
    with pytest.raises(InputError, match=r'checkpoint\.npz: .* format "3", and this release'):
        checkpoint.load(path, PROJECT)


def test_damage_is_refused_by_name_or_changes_nothing(path, tmp_path):
    rng, refused = random.Random(0), 0
    for _ in range(300):
        data, at = bytearray(SOUND), rng.choice([1, -1]) * int(len(SOUND) ** rng.random())
        data[at : at + rng.choice([1, 1, 8, len(SOUND)])] = rng.randbytes(rng.choice([0, 1, 1, 8]))
        path.write_bytes(data)
        try:
            checkpoint.save(checkpoint.load(path, PROJECT), tmp_path / "again.npz")
        except InputError as error:
            refused += 1
            assert str(error).startswith(f"{path}: ")
        else:
            assert members(tmp_path / "again.npz") == members(io.BytesIO(SOUND))
    assert refused > 200


@pytest.mark.parametrize(
    "fields",
    [
        {"islands": []},
        {"seconds": "long"},
        {"bound": 10**9},
        {"cycle": -1},
        {"history": [1]},
        {"best": [[0], [0], 1]},
        {"settings": None},
        {"goal": ["speed", "1", None]},
        {"unheard of": 1},
    ],
    ids=lambda fields: next(iter(fields)),
)
def test_an_edited_state_is_refused(path, fields):
    edit_state(path, **fields)
    with pytest.raises(InputError, match=r"checkpoint\.npz: "):
        checkpoint.load(path, PROJECT)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("genes", lambda genes: genes[:, :, 1:]),
        ("genes", lambda genes: genes + 1),
        ("genes", lambda genes: genes.astype(object)),  # this would be a pickle
        ("entries", lambda entries: entries + 999),
        ("fitness", lambda fitness: fitness[:, :1]),
    ],
)
def test_edited_populations_never_reach_the_kernels(path, name, change):
    def changed(data):
        np.save(file := io.BytesIO(), change(np.load(io.BytesIO(data))))
        return file.getvalue()

    rewrite(path, f"{name}-0.npy", changed)
    with pytest.raises(InputError, match=r"checkpoint\.npz: "):
        checkpoint.load(path, PROJECT)
