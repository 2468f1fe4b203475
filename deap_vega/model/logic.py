"""Faults that no single part shows: cycles, and activities that no mode can carry out.

They are apart from `Project` so that a reader can also find them in a half-read file.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

from deap_vega.model.modes import Mode
from deap_vega.model.resources import Resource
from deap_vega.model.values import Number, number_text

_MOST_CYCLES = 10
_LONGEST_SHOWN = 200


def cycles(predecessors: Mapping[str, Iterable[str]]) -> Iterator[tuple[str, str]]:
    """Cycles that share no activity, each as its first id and a message that shows it."""
    graph = dict(predecessors)
    for _ in range(_MOST_CYCLES):
        try:
            TopologicalSorter(graph).prepare()
        except CycleError as error:
            ids: list[str] = error.args[1]
        else:
            return
        members = set(ids)
        first = ids.index(next(id for id in graph if id in members))
        ids = ids[first:-1] + ids[: first + 1]
        shown = ids if len(ids) <= _LONGEST_SHOWN else [*ids[:10], "...", *ids[-10:]]
        yield ids[0], "the links form a cycle: " + " -> ".join(shown)
        graph |= dict.fromkeys(ids, ())


def peak_capacities(resources: Iterable[Resource]) -> dict[str, Number]:
    """The most that there ever is of each renewable resource that a demand can exceed."""
    peaks = (
        (r.name, r.peak_capacity)
        for r in resources
        if r.renewable and (r.strict or not r.peak_capacity)
    )
    return {name: peak for name, peak in peaks if peak is not None}


def shortage(mode: Mode, peaks: Mapping[str, Number]) -> str | None:
    """Why a mode can never run, if it cannot."""
    for name in mode.demands if mode.duration else ():
        if name in peaks and mode.demands[name] > peaks[name]:
            need, peak = number_text(mode.demands[name]), number_text(peaks[name])
            return f"mode {mode.name} needs {need} of {name}, there are {peak}"
    return None


def unusable(id: str, modes: Sequence[Mode], peaks: Mapping[str, Number]) -> str | None:
    """Why none of an activity's modes can run, if none can."""
    if not all(shortage(mode, peaks) for mode in modes):
        return None
    causes = "; ".join(str(shortage(mode, peaks)) for mode in modes)
    return f"activity {id} has no usable mode: {causes}"
