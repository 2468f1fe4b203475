"""Phases: which activities each holds, and what their links mean for those activities."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from deap_vega.model.activities import Activity, Link, Phase
from deap_vega.model.clock import Clock
from deap_vega.model.errors import InputError
from deap_vega.model.limits import MAX_LINKS
from deap_vega.model.values import Number


class Outline:
    def __init__(
        self,
        activities: Sequence[Activity],
        phases: Sequence[Phase],
        clock: Clock,
    ) -> None:
        self._activities, self._clock = activities, clock
        self.phases = {phase.id: phase for phase in phases}
        self._expanded: dict[Link, list[Link]] = {}
        self.members: dict[str, list[Activity]] = {id: [] for id in self.phases}
        for activity in activities if phases else ():
            for phase in self.around(activity):
                self.members[phase.id].append(activity)

    def around(self, part: Activity | Phase) -> Iterator[Phase]:
        """The phases that hold an activity or a phase, from the innermost outward."""
        id = part.phase if isinstance(part, Activity) else part.parent
        while id is not None:
            yield self.phases[id]
            id = self.phases[id].parent

    def all_links(self, activity: Activity) -> list[Link]:
        """Its own links and those of the phases around it, as the planner gave them."""
        inherited = (link for phase in self.around(activity) for link in phase.predecessors)
        return [*activity.predecessors, *inherited]

    @cached_property
    def links(self) -> dict[str, tuple[Link, ...]]:
        """For each activity, links from activities alone that make the phases' links hold."""
        if not self.phases:
            return {activity.id: activity.predecessors for activity in self._activities}
        given = {activity.id: list(activity.predecessors) for activity in self._activities}
        for id, phase in self.phases.items():
            for link in phase.predecessors:
                for activity in self.members[id] if link.to_finish else self._heads(id):
                    given[activity.id].append(link)
        count = sum(len(self._sources(link)) for own in given.values() for link in own)
        if count > MAX_LINKS:
            raise InputError(
                f"the links of phases stand for {count:,} links, above the limit of {MAX_LINKS:,}"
            )
        return {
            id: tuple(dict.fromkeys(one for link in own for one in self._sources(link)))
            for id, own in given.items()
        }

    @cached_property
    def guessed_starts(self) -> dict[str, str]:
        """The phases whose start a link follows although several activities could come first.

        Each has the activity that is followed instead. That is safe, since the phase starts no
        later, but a better schedule may be shut out.
        """
        parts: list[Activity | Phase] = [*self._activities, *self.phases.values()]
        followed = (k.predecessor for part in parts for k in part.predecessors if k.from_start)
        phases = dict.fromkeys(id for id in followed if id in self.phases)
        return {id: self.first(id).id for id in phases if len(self._heads(id)) > 1}

    def _sources(self, link: Link) -> list[Link]:
        id = link.predecessor
        if id not in self.phases:
            return [link]
        if link not in self._expanded:
            sources = [self.first(id)] if link.from_start else self._tails(id)
            self._expanded[link] = [replace(link, predecessor=source.id) for source in sources]
        return self._expanded[link]

    def first(self, id: str) -> Activity:
        """The member that began first, or else the one that the planner's own dates put first."""

        def start(activity: Activity) -> tuple[bool, Number]:
            progress = activity.progress
            moment = progress.actual_start if progress else activity.planned_start
            return progress is None, self._clock.at_start(moment or 0)

        return min(self._heads(id), key=start)

    def _heads(self, id: str) -> list[Activity]:
        """The members that do not have to start after another member."""
        inside = self._inner_ids[id]
        heads = [
            activity
            for activity in self.members[id]
            if not any(link.predecessor in inside for link in self._orderings(activity, id))
        ]
        return heads or self.members[id]  # with none there is a cycle, which is told later

    def _tails(self, id: str) -> list[Activity]:
        """The members that do not have to finish before another member."""
        followed = {
            link.predecessor
            for activity in self.members[id]
            for link in self._orderings(activity, id)
            if not link.from_start
        }
        return [a for a in self.members[id] if a.id not in followed] or self.members[id]

    def _orderings(self, activity: Activity, within: str) -> Iterator[Link]:
        """The links inside a phase that surely put this start after a movable activity's."""
        if activity.progress or activity.pinned is not None:
            return
        links = list(activity.predecessors)
        for phase in self.around(activity):
            if phase.id == within:
                break
            links += phase.predecessors
        for link in links:
            if link.lag >= 0 and not link.to_finish and link.predecessor not in self._settled:
                yield link

    @cached_property
    def _settled(self) -> set[str]:
        """Started and pinned activities, which links do not move, and the phases around them."""
        own = [a for a in self._activities if a.progress or a.pinned is not None]
        return {a.id for a in own} | {phase.id for a in own for phase in self.around(a)}

    @cached_property
    def _inner_ids(self) -> dict[str, set[str]]:
        inside = defaultdict(set, {id: {a.id for a in own} for id, own in self.members.items()})
        for phase in self.phases.values():
            for outer in self.around(phase):
                inside[outer.id].add(phase.id)
        return inside
