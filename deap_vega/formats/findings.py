"""What a reader has to say about a file, beside the project that it read from it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from deap_vega.model import Activity, Project, Resource
from deap_vega.model.values import listed

_FEWEST_LINKED = 3  # with fewer activities, having no links is unremarkable


class Findings:
    """Collects warnings and what is not used, so that each kind is said once, with examples."""

    def __init__(self) -> None:
        self._warnings: dict[str, list[str]] = defaultdict(list)
        self._unused: dict[str, list[str]] = defaultdict(list)

    def warn(self, sentence: str, *names: str) -> None:
        """For what may change the answer. Give the sentence without a full stop.

        The names from all calls with the same sentence are listed after it.
        """
        self._warnings[sentence] += names

    def leave_out(self, what: str, *names: str) -> None:
        """For the rest of what is not used: `leave_out("columns of plan.csv", "Notes")`."""
        self._unused[what] += names

    def build(
        self, activities: Iterable[Activity], resources: Iterable[Resource] = (), **settings: Any
    ) -> Project:
        """The project, carrying these findings and the warnings that suit any planner's file."""
        activities, resources = list(activities), list(resources)
        linked = any(part.predecessors for part in (*activities, *settings.get("phases", ())))
        if not linked and len(activities) >= _FEWEST_LINKED:
            self.warn("No links were found, so any activity may come before any other")
        used = {n for a in activities for mode in a.modes for n in (*mode.demands, *mode.work)}
        if idle := [resource.name for resource in resources if resource.name not in used]:
            self.warn("No activity uses these resources", *idle)
        return Project(
            activities,
            resources,
            warnings=(f"{sentence}." for sentence in _sentences(self._warnings, 5)),
            unused=_sentences(self._unused, 1000),
            **settings,
        )


def _sentences(found: dict[str, list[str]], most: int) -> Iterator[str]:
    for words, names in found.items():
        yield f"{words}: {listed(dict.fromkeys(names), most)}" if names else words
