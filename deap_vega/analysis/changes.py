"""What levelling has changed."""

from deap_vega.model import Project, Schedule
from deap_vega.model.values import Number


def due_misses(project: Project, schedule: Schedule) -> dict[str, Number]:
    """For each activity that misses its due date, the periods by which it does."""
    period = project.clock.period
    misses = (miss for miss in schedule.misses(project) if miss[0].successor is None)
    return {target.id: period(time) - period(target.time) for target, time in misses}
