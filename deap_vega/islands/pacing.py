"""Sizing a run to its project and its limits: populations, cycles and epochs.

Sizes come from a rough formula for the cost of a pass, never from the clock, so a run that a
count limits is the same on every machine.
"""

import math
from dataclasses import dataclass

from deap_vega.evolution.stepwise import CHILD_PASSES, INFECTED_SHARE
from deap_vega.islands.custom import Custom
from deap_vega.islands.epochs import Length, Sizes
from deap_vega.islands.island import Island
from deap_vega.islands.settings import PAPER, Settings
from deap_vega.problem.problem import Problem

_EPOCH_SECONDS = 0.3
_GENERATION_SECONDS = 0.018  # long enough that Python's part of a generation is small
_CYCLE_GROWTH = 10  # from one cycle's length to the next one's, at the least
_LEAST_CYCLE = 40  # passes for each activity
_MOST_HOSTS = 300
_VIRUSES = 2
_VIRUS_TIME, _PRICED_VIRUS_TIME = 0.9, 0.3  # their share of a generation's passes
_PAPER_HOSTS, _PAPER_VIRUSES = 100, 10
_OPERATOR_SECONDS = 2e-4  # of a child's way through Python
_STEPWISE_GENERATION = 120  # passes, at a usual population
_STEPWISE_EPOCH = 5  # generations
_TIMED_STEPWISE_EPOCH, _LONGEST_EPOCH_SECONDS = 10, 2.0  # generations, but no longer than that


@dataclass(frozen=True)
class Step:
    """What an island is to do in its next epoch."""

    sizes: Sizes
    length: Length
    progress: tuple[float, float]


def default_islands(settings: Settings, workers: int, custom: Custom | None = None) -> int:
    """One for each worker, but one in all for the paper, or for too few schedules to share."""
    if custom and custom.evaluation_seconds is not None:
        return workers if (settings.schedules or math.inf) >= 2_000 * workers else 1
    if settings.algorithm in PAPER or (settings.schedules or math.inf) < 50_000 * workers:
        return 1
    return workers


def pass_seconds(problem: Problem) -> float:
    """Roughly what one decoding pass takes, as fitted to measurements."""
    p, size = problem.arrays, problem.size
    modes, renewables = len(p.duration) / size, int(p.demand.shape[1])
    if p.dense:
        return size * (25 + 3 * renewables + 3 * modes) * 1e-9 * (1 + size / 2000)
    needs = len(p.needs) / len(p.duration)
    crowding = 1 + size * needs / max(renewables, 1) / 2000  # longer lists of segments
    pausing = 80 * (len(p.calendars) > 1)
    return size * (30 + pausing + 30 * needs * crowding) * (0.7 + 0.3 * modes) * 1e-9


class Pacing:
    """Against the clock, the tuned search runs in ever longer cycles, each with new founders.

    The short ones give a good schedule early, which is often enough for a proof. The last one has
    most of the time. A user's toolboxes get one cycle, in which each island keeps its best.
    """

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        workers: int,
        warm: bool,
        custom: Custom | None = None,
    ) -> None:
        self._problem, self._settings = problem, settings
        self._islands = settings.islands or 1
        self.rounds = math.ceil(self._islands / workers)  # epochs that a worker runs in turn
        self._pass_seconds = pass_seconds(problem)
        self._generation = max(int(_GENERATION_SECONDS / self._pass_seconds), 12)
        self._stepwise = False  # whether each child goes through Python
        if custom and custom.evaluation_seconds is not None:
            self._stepwise, self._generation = True, _STEPWISE_GENERATION
            self._pass_seconds += (custom.evaluation_seconds + _OPERATOR_SECONDS) / CHILD_PASSES
        self._passes = self._planned_passes()
        self._ends = [1.0]
        self._began: dict[int, float] = {}
        if settings.algorithm not in PAPER and not (settings.counted or warm or custom):
            growth = max(_CYCLE_GROWTH, problem.size / 10)  # large projects can spare less time
            while self._ends[0] / growth * self._passes >= _LEAST_CYCLE * problem.size:
                self._ends.insert(0, self._ends[0] / growth)

    def cycle(self, seconds: float) -> int:
        done = seconds / (self._settings.time_limit or math.inf)
        return sum(end <= done for end in self._ends[:-1])

    def allowance(self, index: int) -> int | None:
        """An island's part of the limit on schedules."""
        total = self._settings.schedules
        return None if total is None else (total + self._islands - 1 - index) // self._islands

    def is_done(self, index: int, island: Island) -> bool:
        generations, allowance = self._settings.generations, self.allowance(index)
        if allowance is not None and island.schedules >= allowance:
            return True
        return (
            generations is not None and island.generations >= generations and island.schedules > 0
        )

    def step(self, index: int, island: Island, seconds: float) -> Step:
        cycle = self.cycle(seconds)
        first, last = [0.0, *self._ends][cycle : cycle + 2]
        passes = (last - first) * self._passes
        sizes = self.sizes(passes)
        if self._settings.counted:
            length, begin, end = self._counted_epoch(index, island, sizes)
        else:
            limit = self._settings.time_limit or math.inf
            span = min(self._epoch_seconds(sizes) * self.rounds, last * limit - seconds)
            length = Length(seconds=span / self.rounds)
            began = self._began.setdefault(cycle, seconds)  # an exact turn can delay a cycle
            begin, end = (
                (t - began) / max(last * limit - began, 1e-9) for t in (seconds, seconds + span)
            )
        return Step(sizes, length, (min(begin, 1), min(end, 1)))

    def sizes(self, passes: float | None = None) -> Sizes:
        """For a cycle of this many passes, or else for the last one."""
        settings = self._settings
        if settings.algorithm in PAPER:
            viruses = _PAPER_VIRUSES if settings.viruses is None else settings.viruses
            return Sizes(
                settings.population or _PAPER_HOSTS, 0 if settings.algorithm == "ga" else viruses
            )
        if passes is None:
            passes = (1 - [0.0, *self._ends][-2]) * self._passes
        fitting = round(5 * (passes / self._problem.size) ** 0.36)
        hosts = settings.population or min(max(fitting, 6), _MOST_HOSTS)
        viruses = _VIRUSES if settings.viruses is None else settings.viruses
        if not self._problem.has_choices:
            viruses = 0  # with single modes they would have nothing to carry
        if self._stepwise:  # these passes are only estimates, for the length of an epoch
            breeding = CHILD_PASSES * hosts
            return Sizes(hosts, viruses, breeding, round(INFECTED_SHARE * breeding), passes)
        generation = (
            self._generation
            if settings.generations
            else int(min(self._generation, passes / 20)) + 12
        )
        share = _PRICED_VIRUS_TIME if self._problem.prices.priced else _VIRUS_TIME
        infection = math.ceil(generation * share / viruses) if viruses else 0
        return Sizes(hosts, viruses, max(generation - infection * viruses, 3), infection, passes)

    def _epoch_seconds(self, sizes: Sizes) -> float:
        """Islands wait for the last one to end its generation, so an epoch should hold many."""
        generation = CHILD_PASSES * sizes.hosts * self._pass_seconds if self._stepwise else 0
        return min(max(_TIMED_STEPWISE_EPOCH * generation, _EPOCH_SECONDS), _LONGEST_EPOCH_SECONDS)

    def _planned_passes(self) -> float:
        settings = self._settings
        if not settings.counted:
            return max((settings.time_limit or 0) / self._pass_seconds / self.rounds, 1)
        generations = math.inf if settings.generations is None else settings.generations
        return max(min(generations * self._generation, self.allowance(0) or math.inf), 1)

    def _counted_epoch(
        self, index: int, island: Island, sizes: Sizes
    ) -> tuple[Length, float, float]:
        """The epoch's length, and how much of the run is done before and after it."""
        if self._settings.algorithm in PAPER:
            passes = sizes.hosts * (1 + sizes.viruses / 10)
            seconds = passes * (self._pass_seconds + 15e-6)
        else:
            passes = sizes.breeding_passes + sizes.infection_passes * sizes.viruses
            seconds = passes * self._pass_seconds
        limit = math.inf if self._settings.generations is None else self._settings.generations
        generations = min(math.ceil(_EPOCH_SECONDS / seconds), limit - island.generations)
        if self._stepwise:  # the cost of an evaluation is only a guess
            generations = min(generations, _STEPWISE_EPOCH)
        allowance = self.allowance(index) or math.inf
        generations = (
            min(generations, (allowance - island.schedules) / passes + 1)
            if sizes.breeding_passes
            else generations
        )

        def done(more: float) -> float:
            by_generations = (island.generations + more) / max(limit, 1)
            return max(by_generations, (island.schedules + more * passes) / allowance)

        return Length(generations=generations), done(0), done(generations)
