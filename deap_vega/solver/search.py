"""One run: groundwork, then epochs and exact turns until a limit or a proof."""

import time
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from decimal import Decimal
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, Any

from deap_vega.islands.archipelago import Archipelago
from deap_vega.islands.epochs import Recipe
from deap_vega.islands.pacing import Pacing, default_islands
from deap_vega.islands.settings import EXACT, PAPER, Settings
from deap_vega.model import Objective, Project, Result, Schedule, check
from deap_vega.model.result import Status
from deap_vega.parallel.pool import Pool, usable_cores
from deap_vega.problem.incumbent import Standing
from deap_vega.problem.problem import Problem
from deap_vega.problem.warm_up import warm_up
from deap_vega.solver.checkpoint import Checkpoint, project_digest
from deap_vega.solver.presolve import lay_groundwork
from deap_vega.solver.warm_start import adapt, as_genes, left_justified

if TYPE_CHECKING:
    from deap_vega.solver.exact_search import Turns

_CHECKPOINT_SECONDS = 1.0


@dataclass(frozen=True)
class Hooks:
    """How a caller follows a run. `stop` is asked often, from any thread."""

    stop: Callable[[], bool] = bool
    show: Callable[[float, Decimal | None, Decimal | None, int, str], None] | None = None
    save: Callable[[Checkpoint], None] | None = None


def get_ready(settings: Settings) -> None:
    """Load code before the clock starts."""
    if settings.algorithm != "cp-sat":
        warm_up()
    if settings.algorithm in EXACT:
        import_module("deap_vega.solver.exact_search")


class Search:
    def __init__(
        self,
        project: Project,
        goal: Objective,
        settings: Settings,
        pool: Pool,
        hooks: Hooks,
        *,
        start: Schedule | Checkpoint | None = None,
        soonest: bool = False,
    ) -> None:
        began = time.perf_counter()
        self.problem = Problem(project, goal, soonest=soonest)
        self.settings = replace(
            settings, islands=settings.islands or default_islands(settings, pool.size)
        )
        self.standing = Standing(self.problem, settings.time_limit, hooks.stop)
        self.standing.seconds = time.perf_counter() - began
        self._warm = start.warm if isinstance(start, Checkpoint) else start is not None
        self._pacing = Pacing(self.problem, self.settings, pool.size, self._warm)
        self._islands = Archipelago(self.standing, self.settings, self._pacing, pool)
        self._pool, self._hooks, self._next_save = pool, hooks, 0.0
        if isinstance(start, Checkpoint):
            self._restore(start)
        elif start is not None:
            genes, solution = adapt(self.problem, start)
            self._islands.welcome(genes)
            if solution:
                self.standing.offer(solution, "start")

    def run(self) -> Result:
        standing, settings = self.standing, self.settings
        self._save()
        guide = None if standing.proven else lay_groundwork(standing, settings.algorithm)
        if standing.proven:
            self._save()
        elif settings.algorithm == "cp-sat":
            self._turns.take_all(self._tick)
            self._save()
        else:
            self._islands.prepare(
                Recipe(self.problem, settings.algorithm, settings.parameters, guide)
            )
            self._evolve()
            if settings.algorithm == "auto" and standing.best:
                standing.best = left_justified(self.problem, standing.best)
        return self._result()

    def _evolve(self) -> None:
        standing, islands = self.standing, self._islands
        # However short the limit, one epoch runs: it always decodes a schedule.
        while not (standing.proven or islands.done or (standing.halted() and self._schedules)):
            self._tick("evolution")
            if self.settings.algorithm == "auto" and islands.history and self._turns.due():
                before = standing.best
                self._turns.take(self._tick)
                if standing.best is not None and standing.best is not before:
                    islands.welcome(
                        as_genes(self.problem, standing.best.modes, standing.best.starts)
                    )
                continue
            outcomes = islands.explore()
            if standing.stopped() and self.settings.counted:
                # A resumed run repeats this epoch in full, to end as an unbroken one would.
                self._save()
                islands.adopt(outcomes)
                return
            islands.adopt(outcomes)
        self._save()

    @cached_property
    def _turns(self) -> "Turns":
        from deap_vega.solver.exact_search import Turns

        cores = min(self._pool.size, self.settings.workers or usable_cores())
        return Turns(self.standing, cores, self.settings.seed, cores / self._pool.size)

    def _tick(self, stage: str) -> None:
        standing, objective = self.standing, self.problem.objective
        if standing.seconds >= self._next_save:
            self._save()
        if self._hooks.show:
            best = objective(standing.best.value) if standing.best else None
            self._hooks.show(
                standing.seconds, best, objective(standing.bound), self._schedules, stage
            )

    @property
    def _schedules(self) -> int:
        return sum(island.schedules for island in self._islands.islands)

    @cached_property
    def _digest(self) -> str:
        return project_digest(self.problem.project)

    def _save(self) -> None:
        standing, islands, began = self.standing, self._islands, self.standing.seconds
        if self._hooks.save:
            state = Checkpoint(
                self._digest,
                self.problem.goal,
                self.settings,
                self._warm,
                islands.cycle,
                islands.islands,
                standing.best,
                standing.bound,
                standing.obstacles,
                began,
                islands.history,
                standing.progress,
            )
            self._hooks.save(state)
        # However large the state, saving takes no more than 2% of the time.
        self._next_save = began + max(_CHECKPOINT_SECONDS, 50 * (standing.seconds - began))

    def _restore(self, state: Checkpoint) -> None:
        standing, islands = self.standing, self._islands
        islands.islands, islands.cycle = list(state.islands), state.cycle
        islands.history, standing.progress = list(state.history), list(state.progress)
        standing.best, standing.bound = state.best, state.bound
        standing.obstacles, standing.seconds = state.obstacles, state.seconds

    def _result(self) -> Result:
        problem, standing, best = self.problem, self.standing, self.standing.best
        schedule = problem.schedule(best.modes, best.starts) if best else None
        if schedule and (faults := check(problem.project, schedule, problem.goal.deadline)):
            raise RuntimeError(f"the solver built a schedule that does not hold: {faults[0]}")
        # Not `standing.proven`: a CP-SAT thread that was left behind may have changed the best.
        status: Status = "optimal" if best and best.value <= standing.bound else "feasible"
        if best is None:
            status = "infeasible" if standing.obstacles is not None else "unknown"
        return Result(
            project=problem.project,
            goal=problem.goal,
            status=status,
            schedule=schedule,
            lower_bound=None if status == "infeasible" else problem.objective(standing.bound),
            reason="; ".join(standing.obstacles or ()) or None,
            algorithm=self.settings.algorithm,
            seed=self.settings.seed,
            schedules=self._schedules,
            generations=max(island.generations for island in self._islands.islands),
            seconds=standing.seconds,
            interrupted=standing.interrupted,
            parameters=self._parameters(),
            history=self._islands.history,
            progress=list(standing.progress),
        )

    def _parameters(self) -> dict[str, Any]:
        settings, sizes = self.settings, self._pacing.sizes()
        limits = {
            name: getattr(settings, name) for name in ("time_limit", "generations", "schedules")
        }
        used = limits | {"workers": self._pool.size}
        if settings.algorithm != "cp-sat":
            used |= {
                "islands": settings.islands,
                "population": sizes.hosts,
                "viruses": sizes.viruses,
            }
        return used | (asdict(settings.parameters) if settings.algorithm in PAPER else {})
