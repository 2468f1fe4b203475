"""A run's whole state in one file: a zip of one JSON document and plain arrays, with no pickle.

The zip's checksums reveal damage, and a digest of the project reveals a file of another project.
"""

import hashlib
import io
import json
import math
import zipfile
from dataclasses import dataclass, fields, replace
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np

from deap_vega.evolution.evaluation import decode_all
from deap_vega.formats.files import quote, write_whole
from deap_vega.formats.stored.json_values import Node, json_moment
from deap_vega.formats.stored.project_writer import project_to_dict
from deap_vega.islands.archipelago import fitness_values
from deap_vega.islands.custom import Custom
from deap_vega.islands.island import Island
from deap_vega.islands.settings import PAPER, Settings
from deap_vega.model import InputError, Objective, Project, check
from deap_vega.problem.problem import Problem, Solution
from deap_vega.solver.saved_answer import SavedAnswer

# Format 1 has a whole period as its deadline, viruses that hold modes, and no p_renew, confidence
# or answer. It is still written where it will do.
FORMAT = 2
_ARRAYS = ("genes", "fitness", "entries", "vitals")
_MOST_BYTES = 2**33


@dataclass(frozen=True)
class Checkpoint:
    digest: str
    goal: Objective
    settings: Settings
    warm: bool  # whether it began from an earlier schedule
    cycle: int
    islands: list[Island]
    best: Solution | None
    bound: int
    obstacles: list[str] | None  # as in `Incumbent`
    seconds: float
    history: list[dict[str, Any]]
    progress: list[dict[str, Any]]
    answer: SavedAnswer | None = None  # once the run has ended


def project_digest(project: Project) -> str:
    return hashlib.sha256(json.dumps(project_to_dict(project)).encode()).hexdigest()


def save(state: Checkpoint, path: Path) -> None:
    goal = state.goal
    whole = goal.deadline_date is None and not (goal.deadline or 0) % 1
    deadlines = [goal.deadline] if whole else [goal.deadline, goal.deadline_date]
    settings, renews = state.settings.to_dict(), state.settings.parameters.p_renew
    if not renews:
        del settings["parameters"]["p_renew"]
    modal = all(own.entries.shape[1] == own.genes.shape[2] for own in state.islands)
    plain = whole and modal and not (renews or state.settings.confidence or state.answer)
    header = {field.name: getattr(state, field.name) for field in fields(state)} | {
        "format": 1 if plain else FORMAT,
        "goal": [goal.kind, str(goal.period_cost), *map(json_moment, deadlines)],
        "settings": settings,
        "islands": [{k: v for k, v in vars(i).items() if k not in _ARRAYS} for i in state.islands],
        "best": state.best
        and [state.best.modes.tolist(), state.best.starts.tolist(), state.best.value],
    }
    del header["answer"]
    if state.answer:
        header["answer"] = state.answer.to_dict()
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("state.json", json.dumps(header))
        for number, island in enumerate(state.islands):
            for name in _ARRAYS:
                with archive.open(f"{name}-{number}.npy", "w", force_zip64=True) as file:
                    np.save(file, getattr(island, name), allow_pickle=False)
    write_whole(path, content.getvalue())


def load(path: Path, project: Project, custom: Custom | None = None) -> Checkpoint:
    """A run with toolboxes of its own needs the same ones again."""
    if not path.is_file():
        raise InputError(f"{path}: there is no checkpoint to resume from")
    try:
        with zipfile.ZipFile(path) as archive:
            state = _with_true_bound(_read(archive))
        if state.digest != project_digest(project):
            raise InputError(
                "the checkpoint is of another project, or this one has been edited; "
                "use solve --start-from to go on from its schedule"
            )
        _verify(state, Problem(project, state.goal), fitness_values(state.settings, custom))
    except InputError as error:
        raise error.within(path) from None
    except Exception as error:  # zipfile, its codecs and NumPy each have errors of their own
        raise InputError(f"{path}: the checkpoint is damaged: {error}") from None
    return state


def _read(archive: zipfile.ZipFile) -> Checkpoint:
    if sum(member.file_size for member in archive.infolist()) > _MOST_BYTES:
        raise InputError(f"the checkpoint unpacks to more than the limit of {_MOST_BYTES:,} bytes")
    header = json.loads(archive.read("state.json"))
    if (version := header.pop("format")) not in range(1, FORMAT + 1):
        raise InputError(
            f"the checkpoint has format {quote(version)}, and this release reads 1 to {FORMAT}; "
            "resume it with the release that wrote it, or a later one"
        )

    def arrays(number: int) -> dict[str, Any]:
        files = {name: io.BytesIO(archive.read(f"{name}-{number}.npy")) for name in _ARRAYS}
        return {name: np.load(file, allow_pickle=False) for name, file in files.items()}

    (kind, period_cost, *limits), best = header["goal"], header["best"]
    deadlines: list[Any] = [None if limit is None else Node(limit).moment() for limit in limits]
    return Checkpoint(
        **header
        | {
            "goal": Objective(kind, Decimal(period_cost), *deadlines),
            "settings": Settings.from_dict(header["settings"]),
            "islands": [Island(**own, **arrays(i)) for i, own in enumerate(header["islands"])],
            "best": best
            and Solution(np.array(best[0], np.int32), np.array(best[1], np.int32), best[2]),
            "answer": SavedAnswer.from_dict(header["answer"]) if "answer" in header else None,
        }
    )


def _with_true_bound(state: Checkpoint) -> Checkpoint:
    """The first release could round CP-SAT's bound up to a cent above the optimum."""
    if not (state.best and state.goal.kind == "cost" and state.bound == state.best.value + 1):
        return state
    progress = [
        row | {"lower_bound": min(row["lower_bound"], state.progress[-1]["objective"])}
        for row in state.progress
    ]
    return replace(state, bound=state.best.value, progress=progress)


def _verify(state: Checkpoint, problem: Problem, width: int) -> None:
    """Checksums do not notice an edit, and the kernels trust what they are given."""
    counts = [state.cycle, state.bound]
    counts += [count for own in state.islands for count in (own.generations, own.schedules)]
    if not (
        all(isinstance(count, int) and count >= 0 for count in counts)
        and 0 <= state.seconds < math.inf
        and len(state.islands) == state.settings.islands
        and all(isinstance(row, dict) for row in state.history + state.progress)
        and all(isinstance(obstacle, str) for obstacle in state.obstacles or ())
    ):
        raise ValueError("its counts or records make no sense")
    for island in state.islands:
        if not island.fits(
            problem.mode_counts, problem.arrays.horizon, width, state.settings.algorithm in PAPER
        ):
            raise ValueError("its populations do not fit the project")
        if len(island.genes):
            decode_all(problem, island.genes.copy())  # it refuses an unsound host
    if state.best and not _holds(state.best, problem, state.bound):
        raise ValueError("its best schedule does not fit the project")
    if state.answer and not state.answer.holds(problem.project, state.goal):
        raise ValueError("its answer does not fit the project")


def _holds(best: Solution, problem: Problem, bound: int) -> bool:
    return (
        best.modes.min() >= 0
        and bound <= best.value == problem.solution(best.modes, best.starts).value
        and not check(
            problem.project, problem.schedule(best.modes, best.starts), problem.goal.limit
        )
    )
