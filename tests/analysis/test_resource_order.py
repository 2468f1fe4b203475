import random
from dataclasses import replace
from functools import partial

from hypothesis import given
from hypothesis import strategies as st

from deap_vega.analysis.critical_path import earliest_spans, to_schedule
from deap_vega.analysis.resource_order import resource_order
from deap_vega.model import Availability, Link, Project, Resource, check
from deap_vega.report.plan import Plan
from tests.report import plans
from tests.report.samples import random_project, solved

work = partial(plans.work, crew=1)


def order_of(project):
    plan = Plan(solved(project))
    return resource_order(project, plan.modes, plan.spans)


def arcs(activities, *crew, **more):
    order = order_of(Project(activities, [Resource("crew", *crew, **more)]))
    return {id: givers for id, givers in order.after.items() if givers}, order.finish_by


def test_one_crew_passes_along_a_chain():
    assert arcs([work(id, 2) for id in "ABC"], 1) == ({"B": ["A"], "C": ["B"]}, {})


def test_what_the_links_imply_is_left_out_and_binds_nobody_else():
    activities = [work("A", 1), work("B", 2), work("M", 0, ["B"]), work("C", 1, ["M"])]
    assert arcs(activities, 2) == ({}, {})


def test_the_unit_that_has_been_free_for_longest_is_taken():
    activities = [work("A", 3), work("B", 1), work("C", 1, earliest_start=4)]
    assert arcs(activities, 2) == ({"C": ["B"]}, {})


def test_a_large_demand_collects_from_several():
    found, _ = arcs([work("A", 1), work("B", 2), work("C", 1, crew=2)], 2)
    assert sorted(found["C"]) == ["A", "B"]


def test_a_resource_that_cannot_run_short_orders_nothing():
    assert arcs([work("A", 1), work("B", 1, earliest_start=1)], None) == ({}, {})


def test_a_falling_capacity_is_a_time_to_finish_by():
    assert arcs([work("A", 2), work("B", 3)], 1, availability=[Availability(4, 5, 0)]) == (
        {},
        {"A": 4},
    )


@given(st.integers(0, 10_000), st.integers(2, 14))
def test_any_durations_and_delays_that_keep_the_order_overload_nothing(seed, size):
    project, draw = random_project(seed, size), random.Random(seed)
    project = replace(project, resources=[replace(r, availability=()) for r in project.resources])
    order = order_of(project)

    def changed(activity):
        mode = replace(
            activity.modes[0], duration=activity.modes[0].duration and draw.randint(1, 9)
        )
        # Leads and links to a finish could close a circle with the order, and it counts on none.
        links = [k for k in activity.predecessors if k.lag >= 0 and not k.to_finish]
        links += map(Link, order.after[activity.id])
        return replace(
            activity, modes=[mode], predecessors=links, earliest_start=draw.randint(0, 9)
        )

    ordered = replace(project, activities=list(map(changed, project.activities)))
    modes = {activity.id: activity.modes[0] for activity in ordered.activities}
    assert check(ordered, to_schedule(ordered, modes, earliest_spans(ordered))) == []
