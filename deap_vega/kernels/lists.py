"""Making and changing precedence-feasible activity lists."""

from deap_vega.kernels.arrays import BACKWARD, LIST, Arrays, Ints, Scratch
from deap_vega.kernels.chance import below
from deap_vega.kernels.jit import kernel


@kernel
def random_list(p: Arrays, s: Scratch, genes: Ints, seed: int) -> None:
    """Again and again, list a random activity among those whose predecessors are all listed."""
    s.random[0] = seed
    order, waiting = genes[LIST], s.keys
    waiting[:] = 0
    for link in range(p.first_link[BACKWARD, len(order)]):
        waiting[p.link_from[BACKWARD, link]] += 1
    order[0], end = 0, 1
    for i in range(len(order)):  # order[i:end] are the eligible ones
        pick = i + below(s, end - i)
        order[i], order[pick] = order[pick], order[i]
        for link in range(p.first_link[BACKWARD, order[i]], p.first_link[BACKWARD, order[i] + 1]):
            successor = p.link_from[BACKWARD, link]
            waiting[successor] -= 1
            if waiting[successor] == 0:
                order[end] = successor
                end += 1
