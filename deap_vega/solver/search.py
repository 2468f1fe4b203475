"""One run: presolve, then epochs and exact turns until a limit or a proof."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any

from deap_vega.islands.archipelago import Archipelago
from deap_vega.islands.custom import Custom
from deap_vega.islands.epochs import Recipe
from deap_vega.islands.fittest import Fittest
from deap_vega.islands.pacing import Pacing, default_islands
from deap_vega.islands.settings import PAPER, Settings
from deap_vega.model import Objective, Project, Result, Schedule
from deap_vega.parallel.pool import Pool, usable_cores
from deap_vega.problem.incumbent import Incumbent
from deap_vega.problem.problem import Problem
from deap_vega.problem.warm_start import adapt, as_genes
from deap_vega.problem.warm_up import warm_up
from deap_vega.solver.answer import answer_of, parameters_used
from deap_vega.solver.checkpoint import Checkpoint, project_digest
from deap_vega.solver.loading import EXACT_FIRST_SECONDS, exact_goes_first, unless_stopped
from deap_vega.solver.presolve import presolve
from deap_vega.solver.saved_answer import SavedAnswer

if TYPE_CHECKING:
    from deap_vega.solver.exact_search import ExactSearch

_CHECKPOINT_SECONDS = 1.0
Start = Schedule | Checkpoint | None


@dataclass(frozen=True)
class Hooks:
    """How a caller follows a run. `stop` is asked often, from any thread."""

    stop: Callable[[], bool] = bool
    show: Callable[[float, Decimal | None, Decimal | None, int, str], None] | None = None
    save: Callable[[Checkpoint], None] | None = None


class Search:
    """It uses up only `share` of the time and of the schedules."""

    def __init__(
        self,
        project: Project,
        goal: Objective,
        settings: Settings,
        pool: Pool,
        hooks: Hooks,
        *,
        start: Start = None,
        soonest: bool = False,
        custom: Custom | None = None,
        share: float = 1.0,
    ) -> None:
        began = time.perf_counter()
        self.problem = custom.problem if custom else Problem(project, goal, soonest=soonest)
        self.settings = replace(
            settings, islands=settings.islands or default_islands(settings, pool.size, custom)
        )
        settings = self.settings.shortened(share)
        self.incumbent = (
            Fittest(custom, settings.time_limit, hooks.stop)
            if custom and custom.own_fitness
            else Incumbent(self.problem, settings.time_limit, hooks.stop)
        )
        self.incumbent.seconds = time.perf_counter() - began
        self._warm = start.warm if isinstance(start, Checkpoint) else start is not None
        self._pacing = Pacing(self.problem, settings, pool.size, self._warm, custom)
        self._islands = Archipelago(self.incumbent, settings, self._pacing, pool, custom)
        self._pool, self._hooks, self._custom, self._next_save = pool, hooks, custom, 0.0
        self.waited = 0.0  # seconds that the compiler took, which no limit counts
        self.answer: SavedAnswer | None = None  # of a run that was over before it was resumed
        if isinstance(start, Checkpoint):
            self._restore(start)
        elif start is not None:
            genes, solution = adapt(self.problem, start)
            self._islands.welcome(genes)
            if solution:
                self.incumbent.offer(solution, "start")

    def run(self) -> Result:
        incumbent, settings = self.incumbent, self.settings
        if self.answer:
            return replace(self._result({"status": self.answer.status}), **vars(self.answer))
        self._save()
        guide = None if incumbent.proven else presolve(incumbent, settings.algorithm)
        if incumbent.proven or not self._has_kernels():
            self._save()
        elif settings.algorithm == "cp-sat":
            self._exact.take_all(self._tick)
            self._save()
        else:
            self._islands.prepare(
                Recipe(self.problem, settings.algorithm, settings.parameters, guide, self._custom)
            )
            self._evolve()
        return self._result(answer_of(incumbent, settings, self._warm, self._wait_for))

    def save_answer(self, result: Result) -> None:
        """Other answers follow from the saved state alone, or must be worked out afresh."""
        repeats = self.settings.counted and result.interrupted  # to end as an unbroken run would
        untidied = self.settings.algorithm in PAPER or isinstance(self.incumbent, Fittest)
        if result.schedule is not None and not (self.answer or repeats or untidied):
            self._save(SavedAnswer.of(result))

    def _has_kernels(self) -> bool:
        """If they are not compiled yet, CP-SAT goes first. False if that ends the run."""
        if not exact_goes_first(self.settings, self.problem.project):
            return True
        began = self.incumbent.seconds
        self._exact.take_first(self._tick, EXACT_FIRST_SECONDS)
        return not self.incumbent.proven and self._wait_for(warm_up, began)

    def _wait_for(self, compile_kernels: Callable[[], object], since: float | None = None) -> bool:
        """The clock is then set back to `since`, or to now."""
        incumbent = self.incumbent
        since = incumbent.seconds if since is None else since
        compiled = unless_stopped(compile_kernels, incumbent.stopped)
        self.waited, incumbent.seconds = self.waited + incumbent.seconds - since, since
        return compiled

    def _evolve(self) -> None:
        incumbent, islands = self.incumbent, self._islands
        # However short the limit, one epoch runs: it always decodes a schedule.
        while not (incumbent.proven or islands.done or (incumbent.halted() and self._schedules)):
            self._tick("evolution")
            if self.settings.algorithm == "auto" and islands.history and self._exact.due():
                before = incumbent.best
                self._exact.take(self._tick)
                if incumbent.best is not None and incumbent.best is not before:
                    islands.welcome(
                        as_genes(self.problem, incumbent.best.modes, incumbent.best.starts)
                    )
                continue
            outcomes = islands.explore()
            if incumbent.stopped() and self.settings.counted:
                # A resumed run repeats this epoch in full, to end as an unbroken one would.
                self._save()
                islands.adopt(outcomes)
                return
            islands.adopt(outcomes)
        self._save()

    @cached_property
    def _exact(self) -> "ExactSearch":
        from deap_vega.solver.exact_search import ExactSearch

        cores = min(self._pool.size, self.settings.workers or usable_cores())
        return ExactSearch(self.incumbent, cores, self.settings.seed, cores / self._pool.size)

    def _tick(self, stage: str) -> None:
        incumbent, objective = self.incumbent, self.problem.objective
        if incumbent.seconds >= self._next_save:
            self._save()
        if self._hooks.show:
            best = objective(incumbent.best.value) if incumbent.best else None
            self._hooks.show(incumbent.seconds, best, incumbent.lower_bound, self._schedules, stage)

    @property
    def _schedules(self) -> int:
        return sum(island.schedules for island in self._islands.islands)

    @cached_property
    def _digest(self) -> str:
        return project_digest(self.problem.project)

    def _save(self, answer: SavedAnswer | None = None) -> None:
        incumbent, islands, began = self.incumbent, self._islands, self.incumbent.seconds
        if self._hooks.save:
            state = Checkpoint(
                self._digest,
                self.problem.goal,
                self.settings,
                self._warm,
                islands.cycle,
                islands.islands,
                incumbent.best,
                incumbent.bound,
                incumbent.obstacles,
                began,
                islands.history,
                incumbent.progress,
                answer,
            )
            self._hooks.save(state)
        # However large the state, saving takes no more than 2% of the time.
        self._next_save = began + max(_CHECKPOINT_SECONDS, 50 * (incumbent.seconds - began))

    def _restore(self, state: Checkpoint) -> None:
        incumbent, islands = self.incumbent, self._islands
        islands.history, incumbent.progress = list(state.history), list(state.progress)
        incumbent.best, incumbent.bound = state.best, state.bound
        incumbent.obstacles, incumbent.seconds = state.obstacles, state.seconds
        islands.restore(state.islands, state.cycle)
        if state.answer is None:
            return
        if not state.answer.interrupted and state.settings.limits == self.settings.limits:
            self.answer = state.answer
        elif found := adapt(self.problem, state.answer.schedule)[1]:
            incumbent.best = min(found, state.best or found, key=lambda s: s.value)  # wins a tie

    def _result(self, answer: dict[str, Any]) -> Result:
        problem, incumbent, settings = self.problem, self.incumbent, self.settings
        return Result(
            project=problem.project,
            goal=problem.goal,
            **answer,
            lower_bound=None if answer["status"] == "infeasible" else incumbent.lower_bound,
            reason="; ".join(incumbent.obstacles or ()) or None,
            algorithm=settings.algorithm,
            seed=settings.seed,
            schedules=self._schedules,
            generations=max(island.generations for island in self._islands.islands),
            seconds=incumbent.seconds,
            interrupted=incumbent.interrupted,
            parameters=parameters_used(
                settings, self._pacing.sizes(), self._pool.size, self._custom
            ),
            history=self._islands.history,
            progress=list(incumbent.progress),
        )
