"""An island's populations between epochs, as arrays that are cheap to send and safe to store."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from deap_vega.evolution.tuned_viruses import PAR
from deap_vega.evolution.types import WILDCARD, Host, Virus, weighted
from deap_vega.kernels.arrays import STARTS, Floats, Ints


@dataclass(frozen=True)
class Island:
    genes: Ints  # [hosts, 3, activities]
    fitness: Floats  # [hosts, values]: weighted so that lower is better; NaN if not evaluated yet
    entries: Ints  # [viruses, entries]; a wildcard is -1
    vitals: Floats  # [viruses, 3]: alpha, life and rate
    generations: int = 0
    schedules: int = 0

    @classmethod
    def empty(cls, activities: int, fitness_values: int) -> "Island":
        genes, entries = np.zeros((0, 3, activities), np.int32), np.zeros((0, activities), np.int32)
        return cls(genes, np.zeros((0, fitness_values)), entries, np.zeros((0, 3)))

    @property
    def lives(self) -> Floats:
        return self.vitals[:, 1]

    def fits(self, mode_counts: list[int], horizon: int, fitness_values: int, modal: bool) -> bool:
        """Whether stored arrays have the types, shapes and ranges that this run needs.

        `modal` viruses, the paper's, hold modes. The tuned ones hold prices.
        """
        hosts, viruses, activities = len(self.genes), len(self.entries), len(mode_counts)
        layouts: list[tuple[Any, Any, tuple[int, ...]]] = [
            (self.genes, np.int32, (hosts, 3, activities)),
            (self.entries, np.int32, (viruses, activities if modal else self.entries.shape[-1])),
            (self.fitness, np.float64, (hosts, fitness_values)),
            (self.vitals, np.float64, (viruses, 3)),
        ]
        return bool(
            all(array.dtype == kind and array.shape == shape for array, kind, shape in layouts)
            and (self.entries < (mode_counts if modal else 2 * PAR + 1)).all()
            and ((self.genes[:, STARTS] >= 0) & (self.genes[:, STARTS] <= horizon)).all()
        )

    def ranking(self) -> Any:
        """The hosts' places, fittest first."""
        return np.lexsort(self.fitness.T[::-1])

    def emptied(self) -> "Island":
        return self.after([], [], 0, 0)

    def with_host(self, genes: Ints) -> "Island":
        unknown = np.full((1, self.fitness.shape[1]), math.nan)
        return replace(
            self,
            genes=np.concatenate([self.genes, genes[None]]),
            fitness=np.concatenate([self.fitness, unknown]),
        )

    def hosts(self, kind: type[Host], fitness: type[Any]) -> list[Host]:
        return [
            kind.from_genes(genes, weighted(fitness, () if math.isnan(wvalues[0]) else wvalues))
            for genes, wvalues in zip(self.genes.copy(), (-self.fitness).tolist(), strict=True)
        ]

    def viruses(self) -> list[Virus]:
        viruses = [Virus(WILDCARD if e < 0 else e for e in own) for own in self.entries.tolist()]
        for virus, vitals in zip(viruses, self.vitals.tolist(), strict=True):
            virus.alpha, virus.life, virus.rate = vitals
        return viruses

    def after(
        self, hosts: list[Host], viruses: list[Virus], generations: int, schedules: int
    ) -> "Island":
        """The island with these populations, and this much more work behind it."""
        activities, width = self.genes.shape[2], self.fitness.shape[1]
        wvalues = [host.fitness.wvalues or (math.nan,) * width for host in hosts]
        entries = [virus.encoded() for virus in viruses]
        return Island(
            np.array([host.genes for host in hosts], np.int32).reshape(-1, 3, activities),
            -np.array(wvalues).reshape(-1, width),
            np.array(entries, np.int32) if entries else np.zeros((0, activities), np.int32),
            np.array([(v.alpha, v.life, v.rate) for v in viruses]).reshape(-1, 3),
            self.generations + generations,
            self.schedules + schedules,
        )
