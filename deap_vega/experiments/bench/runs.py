"""Solving each case with each variant and seed."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import product
from pathlib import Path
from typing import NamedTuple

from deap_vega.experiments.bench.cases import Case, Terms
from deap_vega.experiments.journal import Record, Tally, open_journal
from deap_vega.islands.settings import LIMITS, Settings
from deap_vega.model import Objective, Project, check
from deap_vega.parallel.pool import Pool
from deap_vega.solver.loading import get_ready
from deap_vega.solver.search import Hooks
from deap_vega.solver.solve import run


class Run(NamedTuple):
    """`improvements` holds the seconds and the objective of each better schedule."""

    case: Case
    variant: str
    seed: int
    status: str
    objective: float | None
    lower_bound: float | None
    schedules: int
    seconds: float
    improvements: Sequence[Sequence[float]]
    violation: str | None


class _Task(NamedTuple):
    """All that a solver gets, so that it cannot see what is known."""

    label: str
    project: Project
    goal: Objective
    settings: Settings


@dataclass(frozen=True)
class Benchmark:
    cases: Sequence[Case]
    terms: Terms
    variants: Mapping[str, Settings]
    seeds: int

    def complete(self, folder: Path, pool: Pool, tally: Tally) -> list[Run]:
        """Do the runs that the folder does not hold yet, and return them all."""
        # The variants take turns, so that a change in the machine's speed falls on all alike.
        plan = {
            f"{case.file} {variant} seed {seed}": (case, variant, seed)
            for case, seed, variant in product(self.cases, range(self.seeds), self.variants)
        }
        tasks = {
            label: _Task(label, case.project, case.goal, replace(self.variants[variant], seed=seed))
            for label, (case, variant, seed) in plan.items()
        }
        with open_journal(folder, self._settings()) as journal:
            journal.complete(_solve, tasks, pool, tally)
        return [Run(*which, **journal.records[label]) for label, which in plan.items()]

    def _settings(self) -> Record:
        contents = repr([(c.file, c.digest, c.known.feasible, c.known.value) for c in self.cases])
        return {
            "experiment": "bench",
            "files": len(self.cases),
            "algorithms": list(self.variants),
            "seeds": self.seeds,
            **asdict(self.terms),
            **{
                f"{name} of {variant}": getattr(settings, name)
                for variant, settings in self.variants.items()
                for name in (*LIMITS, "workers")
            },
            "digest of the files and best values": hashlib.sha256(contents.encode()).hexdigest(),
        }


def _solve(task: _Task) -> Record:
    get_ready(Settings())  # all that any algorithm may load, or the first run would pay for it
    try:
        result = run(task.project, task.goal, task.settings, Hooks())
    except Exception as error:
        error.add_note(f"in the run of {task.label}")
        raise
    schedule = result.schedule
    violations = [] if schedule is None else check(task.project, schedule, task.goal.limit)
    firsts = {row["objective"]: round(row["seconds"], 4) for row in reversed(result.progress)}
    return {
        "status": result.status,
        "objective": None if result.objective is None else float(result.objective),
        "lower_bound": None if result.lower_bound is None else float(result.lower_bound),
        "schedules": result.schedules,
        "seconds": round(result.seconds, 4),
        "improvements": [[t, value] for value, t in reversed(firsts.items()) if value is not None],
        "violation": next(iter(violations), None),
    }
