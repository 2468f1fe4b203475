"""The activities that drive the finish: the chains of waits that lead up to it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from deap_vega.analysis.waits import Node, Waits, wait_words
from deap_vega.model.timing import Span


def finish_drivers(waits: Waits, spans: Mapping[str, Span]) -> dict[str, str]:
    """For the id of each activity that drives the finish, what it waits for, in words."""
    causes = {node: [cause.node for cause in own] for node, own in waits.items()}
    effects: dict[Node, list[Node]] = defaultdict(list)
    for node, own in causes.items():
        for cause in own:
            effects[cause].append(node)
    finish = max(span.finish for span in spans.values())
    last = (id for id, span in spans.items() if span.finish == finish and id in waits)
    chain = _reach(last, causes)
    # A chain that begins in thin air could move earlier as a whole, so it counts only if there
    # is no other.
    chain = (chain & _reach([None], effects)) or chain
    return {id: wait_words(waits, id, chain.__contains__) for id in chain if isinstance(id, str)}


def _reach(roots: Iterable[Node], arcs: Mapping[Node, list[Node]]) -> set[Node]:
    found = set(roots)
    pending = list(found)
    while pending:
        fresh = set(arcs.get(pending.pop(), ())) - found
        found |= fresh
        pending += fresh
    return found
