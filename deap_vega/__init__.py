"""Multi-mode project scheduling by virus coevolution: `read` a project, then `solve` it."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from deap_vega.version import __version__

if TYPE_CHECKING:
    from deap_vega.evolution.loop import coevolve
    from deap_vega.evolution.parameters import Parameters
    from deap_vega.evolution.toolboxes import host_toolbox, virus_toolbox
    from deap_vega.evolution.types import Host, Virus
    from deap_vega.experiments.generator import generate
    from deap_vega.formats import example, read, write
    from deap_vega.model import (
        Activity,
        Availability,
        Calendar,
        Estimate,
        InputError,
        Link,
        Mode,
        Phase,
        Placement,
        Progress,
        Project,
        Resource,
        Result,
        Risk,
        Schedule,
        Tradeoff,
        WorkCalendar,
        check,
    )
    from deap_vega.parallel.workers import batched_map
    from deap_vega.report.figures.convergence import plot_convergence
    from deap_vega.report.figures.gantt import plot_gantt
    from deap_vega.report.figures.resources import plot_resources
    from deap_vega.report.figures.risk import plot_drivers, plot_risk
    from deap_vega.report.figures.tradeoff import plot_tradeoff
    from deap_vega.solver.risk import risk
    from deap_vega.solver.solve import solve
    from deap_vega.solver.toolboxes import toolboxes
    from deap_vega.solver.tradeoff import tradeoff

# Each name is imported when it is first used. Those that are not listed here are the model's.
_HOMES = {
    "Host": "evolution.types",
    "Parameters": "evolution.parameters",
    "Virus": "evolution.types",
    "batched_map": "parallel.workers",
    "coevolve": "evolution.loop",
    "example": "formats",
    "generate": "experiments.generator",
    "host_toolbox": "evolution.toolboxes",
    "plot_convergence": "report.figures.convergence",
    "plot_drivers": "report.figures.risk",
    "plot_gantt": "report.figures.gantt",
    "plot_resources": "report.figures.resources",
    "plot_risk": "report.figures.risk",
    "plot_tradeoff": "report.figures.tradeoff",
    "read": "formats",
    "risk": "solver.risk",
    "solve": "solver.solve",
    "toolboxes": "solver.toolboxes",
    "tradeoff": "solver.tradeoff",
    "virus_toolbox": "evolution.toolboxes",
    "write": "formats",
}

__all__ = [
    "Activity",
    "Availability",
    "Calendar",
    "Estimate",
    "Host",
    "InputError",
    "Link",
    "Mode",
    "Parameters",
    "Phase",
    "Placement",
    "Progress",
    "Project",
    "Resource",
    "Result",
    "Risk",
    "Schedule",
    "Tradeoff",
    "Virus",
    "WorkCalendar",
    "__version__",
    "batched_map",
    "check",
    "coevolve",
    "example",
    "generate",
    "host_toolbox",
    "plot_convergence",
    "plot_drivers",
    "plot_gantt",
    "plot_resources",
    "plot_risk",
    "plot_tradeoff",
    "read",
    "risk",
    "solve",
    "toolboxes",
    "tradeoff",
    "virus_toolbox",
    "write",
]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES.get(name, 'model')}"), name)


def __dir__() -> list[str]:
    return __all__


if "IPython" in sys.modules:
    import_module("deap_vega.report.pages.notebook").register()
