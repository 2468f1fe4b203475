"""Making and changing precedence-feasible activity lists."""

from deap_vega.kernels.arrays import BACKWARD, LIST, MODES, STARTS, Arrays, Ints, Scratch
from deap_vega.kernels.jit import index, inline, kernel, routine
from deap_vega.kernels.rng import below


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


@routine
def cross(s: Scratch, mother: Ints, father: Ints, child: Ints, stretch: int) -> int:
    """Two-point crossover: a stretch in the middle comes in the father's order, with his modes.

    It has at most `stretch` activities, unless that is 0. Returns its first position.
    """
    size = mother.shape[1]
    one, other = below(s, size), below(s, size)
    first, last = min(one, other), max(one, other)
    if stretch:
        length = 1 + below(s, stretch)
        end = below(s, size + length)
        first, last = max(end - length, 0), min(end, size)
    s.keys[:] = 0
    _inherit(s, mother, child, 0, first)
    _inherit(s, father, child, first, last)
    _inherit(s, mother, child, last, size)
    return first


@inline
def _inherit(s: Scratch, parent: Ints, child: Ints, first: int, last: int) -> None:
    """Fill these positions with the parent's first activities that `s.keys` does not mark."""
    read, write = 0, first
    while write < last:  # writing regardless and then moving on or not avoids a random branch
        activity = index(parent[LIST, index(read)])
        child[LIST, index(write)] = activity
        write += 1 - s.keys[activity]
        s.keys[activity] = 1
        read += 1
    for i in range(index(first), index(last)):
        activity = index(child[LIST, i])
        child[MODES, activity] = parent[MODES, activity]
        child[STARTS, activity] = parent[STARTS, activity]


@routine
def shift(p: Arrays, s: Scratch, genes: Ints, direction: int) -> None:
    """Move a random activity a random way up or down the list, but past no linked one."""
    order = genes[LIST]
    at = 1 + below(s, len(order) - 2)
    activity, side = order[at], below(s, 2)
    step, mark = (-1 if side == direction else 1), -1 - activity
    for link in range(p.first_link[side, activity], p.first_link[side, activity + 1]):
        s.keys[p.link_from[side, link]] = mark
    end = at
    while 0 < end + step < len(order) - 1 and s.keys[order[end + step]] != mark:
        end += step
    if end != at:
        for _ in range(1 + below(s, abs(end - at))):
            order[at] = order[at + step]
            at += step
        order[at] = activity
