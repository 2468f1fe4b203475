from collections import Counter
from itertools import accumulate

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from deap_vega import InputError, Placement, Schedule, check
from deap_vega.experiments.generator import generate

shares = st.sampled_from([0, 0.3, 0.5, 1])
projects = st.builds(
    generate,
    st.integers(1, 30),
    modes=st.integers(2, 5),
    renewables=st.integers(0, 3),
    nonrenewables=st.integers(1, 4),
    seed=st.integers(0, 1000),
    density=st.sampled_from([0, 1.5, 20]),
    resource_tightness=shares,
    budget_tightness=shares,
    max_price=st.sampled_from([1, 10, 1000]),
    max_duration=st.sampled_from([5, 10, 5000]),
)


def breaks_a_budget(project, key):
    """Whether every choice of modes that is least by `key` does, ties included."""
    least = Counter()
    for activity in project.activities:
        best = min(map(key, activity.modes))
        for resource in project.resources:
            tied = (mode for mode in activity.modes if key(mode) == best)
            least[resource] += min(mode.demands[resource.name] for mode in tied)
    return any(use > r.capacity for r, use in least.items() if not r.renewable)


@given(projects)
def test_the_slowest_modes_in_a_row_are_a_schedule(project):
    slowest = [activity.modes[-1] for activity in project.activities]
    finishes = accumulate(mode.duration for mode in slowest)
    schedule = Schedule(
        Placement(activity.id, mode.name, finish - mode.duration, finish)
        for activity, mode, finish in zip(project.activities, slowest, finishes, strict=True)
    )
    assert check(project, schedule) == []
    assert all(project.usable_modes(a) == list(a.modes) for a in project.activities)


@settings(max_examples=200)
@given(projects)
def test_the_cheapest_and_the_quickest_modes_each_break_a_budget(project):
    assert breaks_a_budget(project, project.mode_cost)
    assert breaks_a_budget(project, lambda mode: mode.duration)


def test_without_prices_the_quickest_modes_still_break_a_budget():
    project = generate(20, max_price=0, budget_tightness=0)
    assert not project.has_prices
    assert breaks_a_budget(project, lambda mode: mode.duration)


def test_the_seed_decides():
    assert generate(20, seed=1) == generate(20, seed=1)
    assert generate(20, seed=1).activities != generate(20, seed=2).activities


def test_sizes_and_ranges():
    project = generate(50, modes=4, renewables=3, nonrenewables=1, max_price=3, max_duration=2000)
    assert [r.name for r in project.resources] == ["R1", "R2", "R3", "N1"]
    assert all(1 <= r.unit_cost <= 3 for r in project.resources)
    assert [len(activity.modes) for activity in project.activities] == [4] * 50
    assert 1900 < max(m.duration for a in project.activities for m in a.modes) <= 2000


@pytest.mark.parametrize("density", [1, 1.5, 4])
def test_density_is_the_mean_number_of_predecessors(density):
    counts = [len(a.predecessors) for a in generate(900, density=density).activities]
    linked = [count for count in counts if count]
    assert sum(linked) / len(linked) == pytest.approx(density, abs=0.1)


@pytest.mark.parametrize(
    ("argument", "name"), [("resource_tightness", "R1"), ("budget_tightness", "N1")]
)
def test_tightness_changes_the_capacity_and_nothing_else(argument, name):
    loose, middle, tight = (generate(40, **{argument: value}) for value in (0, 0.5, 1))
    assert loose.activities == tight.activities
    capacities = [project.resource(name).capacity for project in (loose, middle, tight)]
    assert capacities[0] > capacities[1] > capacities[2]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"activities": 0}, "activities must be at least 1"),
        ({"modes": 11}, "11 modes need 11 different durations"),
        ({"density": float("nan")}, "density must lie between"),
        ({"budget_tightness": 1.5}, "budget tightness must lie between 0 and 1"),
        ({"seed": -1}, "seed must not be negative"),
        ({"activities": 100_000, "renewables": 1000}, "modes x resources is"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        generate(**{"activities": 5} | arguments)
