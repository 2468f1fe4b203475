"""The order of work that a schedule stands for: who goes first, and who hands units to whom."""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from math import inf

from deap_vega.kernels.arrays import FROM_START, TO_FINISH
from deap_vega.kernels.policy import FINISH, START
from deap_vega.problem.network import Edge, Network

Needs = Sequence[Sequence[tuple[int, int]]]  # each activity's resources and amounts


class Events:
    """The starts and finishes of a project's activities, and the links between them."""

    def __init__(self, network: Network) -> None:
        self.fixed = [activity.fixed for activity in network.activities]
        self.incoming: list[list[tuple[int, Edge]]] = [[] for _ in range(2 * network.size)]
        self._following = [[e + 1] if e % 2 == START else [] for e in range(2 * network.size)]
        for edge in network.edges:
            if not self.fixed[edge.after]:
                source = 2 * edge.before + (START if edge.kind & FROM_START else FINISH)
                target = 2 * edge.after + (FINISH if edge.kind & TO_FINISH else START)
                self.incoming[target].append((source, edge))
                self._following[source].append(target)
        self._waiting = [len(links) + event % 2 for event, links in enumerate(self.incoming)]
        self._done_before = [0] * network.size  # as sets of bits
        for j in network.order:
            for source, edge in self.incoming[2 * j + START]:
                if edge.lag >= 0:
                    self._done_before[j] |= self._done_before[edge.before]
                    self._done_before[j] |= (source % 2 == FINISH) << edge.before

    def order(self, starts: Sequence[float]) -> list[int]:
        """Fixed activities, then the others by their starts, as far as the links allow."""
        keys = [-inf] * len(self._waiting)
        keys[START::2] = (-inf if own else t for t, own in zip(starts, self.fixed, strict=True))
        waiting, order = self._waiting.copy(), []
        eligible = sorted((keys[event], event) for event, count in enumerate(waiting) if not count)
        while eligible:
            order.append(heapq.heappop(eligible)[1])
            for event in self._following[order[-1]]:
                waiting[event] -= 1
                if not waiting[event]:
                    heapq.heappush(eligible, (keys[event], event))
        return order

    def claims_from(
        self, queue: Sequence[int], starts: Sequence[float], needs: Needs
    ) -> list[float]:
        """From when each activity keeps later ones off its units. As a rule, that is all along.

        But a fixed activity, or the predecessor of a long lead, can be ahead in the queue of work
        that is scheduled before it. It then claims nothing before its own scheduled start.
        """
        claims, soonest = [-inf] * len(queue), defaultdict[int, float](lambda: inf)
        for j in reversed(queue):
            for resource, _ in needs[j]:
                if self.fixed[j] or soonest[resource] < starts[j]:
                    claims[j] = starts[j]
                else:
                    soonest[resource] = starts[j]
        return claims

    def handovers(
        self, queue: Sequence[int], claims_from: Sequence[float], needs: Needs
    ) -> list[list[tuple[int, int]]]:
        """For each activity, the needs of predecessors that it takes over, and how much of each.

        So a chain of linked work claims its units once, and not once for each of its activities.
        """
        first_need = [0]
        for own in needs:
            first_need.append(first_need[-1] + len(own))
        taken: list[list[tuple[int, int]]] = [[] for _ in queue]
        holders: dict[int, int] = defaultdict(int)  # by resource, as a set of bits
        left: dict[tuple[int, int], tuple[int, int]] = {}
        for j in queue:
            before = self._done_before[j] if claims_from[j] == -inf else 0
            for need, (resource, amount) in enumerate(needs[j], first_need[j]):
                left[j, resource] = need, amount
                while amount and (givers := holders[resource] & before):
                    giver = givers.bit_length() - 1
                    theirs, held = left[giver, resource]
                    part = min(held, amount)
                    taken[j].append((theirs, part))
                    left[giver, resource], amount = (theirs, held - part), amount - part
                    holders[resource] ^= (part == held) << giver
                holders[resource] |= 1 << j
        return taken
