from fractions import Fraction
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from deap_vega.kernels.policy import DONE, FINISH, START
from tests.simulation.plans import Trial, solved_plans
from tests.simulation.reference import Reference

WIDE = (-0.6, 1.5)
SLACK = Fraction(1, 10**8)


@cache
def plans():
    return [*solved_plans(range(90), 6), *solved_plans(range(1000, 1030), 12)]


def test_with_no_spread_every_sample_equals_the_schedule():
    assert len(plans()) > 60
    for project, schedule in plans():
        trial, spans = Trial(project, schedule), schedule.spans(project)
        for times in trial.times(trial.draw(2)):
            for id, j in trial.index.items():
                assert times[j, START] == float(spans[id].resume)
                assert times[j, FINISH] == float(spans[id].finish)


def test_samples_equal_those_of_the_plain_simulation():
    compared = 0
    for project, schedule in solved_plans(range(2000, 2060), 8, leads=False):
        trial = Trial(project, schedule, spread=WIDE)
        durations, reference = trial.draw(3), Reference(trial)
        for drawn, times in zip(durations, trial.times(durations), strict=True):
            expected = reference.run({id: Fraction(drawn[j]) for id, j in trial.index.items()})
            for id, j in trial.index.items():
                assert times[j, :2] == pytest.approx([float(t) for t in expected[id]])
        compared += 1
    assert compared > 30


def test_every_sample_keeps_links_pins_releases_and_calendars():
    for project, schedule in plans():
        trial, clock = Trial(project, schedule, spread=WIDE), project.clock
        durations = trial.draw(4)
        for drawn, times in zip(durations, trial.times(durations), strict=True):
            exact = {id: [Fraction(t) for t in times[j]] for id, j in trial.index.items()}
            for placement, mode in schedule.modes(project):
                activity, (start, finish, done) = (
                    project.activity(placement.id),
                    exact[placement.id],
                )
                calendar = clock.calendar_of(activity, mode)
                work = clock.worked(calendar, done) - clock.worked(calendar, start)
                assert work + SLACK >= drawn[trial.index[activity.id]] and finish >= done
                if activity.fixed:
                    assert abs(start - project.fixed[activity.id].resume) < SLACK
                    continue
                assert start + SLACK >= project.release(activity)
                for link in project.links[activity.id]:
                    source = exact[link.predecessor][START if link.from_start else FINISH]
                    progress = project.activity(link.predecessor).progress
                    if link.from_start and progress:
                        source = clock.at_start(progress.actual_start)
                    needed = clock.worked(calendar, clock.after_lag(link, max(source - SLACK, 0)))
                    assert (
                        clock.worked(calendar, finish if link.to_finish else start) + SLACK
                        >= needed
                    )


def test_no_sample_does_more_work_than_the_capacities_allow():
    """Work that stands still has no times of its own, so it is spared only if it took longer."""
    checked = 0
    for project, schedule in plans():
        trial, clock = Trial(project, schedule, spread=WIDE), project.clock
        durations = trial.draw(8)
        for drawn, times in zip(durations, trial.times(durations), strict=True):
            running = {}
            for placement, mode in schedule.modes(project):
                j, activity = trial.index[placement.id], project.activity(placement.id)
                calendar = clock.calendar_of(activity, mode)
                start, done = Fraction(times[j, START]), Fraction(times[j, DONE])
                if clock.worked(calendar, done) - clock.worked(calendar, start) < drawn[j] + 1e-8:
                    running[placement.id] = start, done, mode.demands, calendar
            for resource in (r for r in project.resources if r.renewable):
                steps = project.capacity_steps(resource)
                marks = {t for own in running.values() for t in own[:2]} | {t for t, _ in steps}
                for time in (
                    Fraction(a + b, 2) for a, b in pairwise(sorted(marks)) if b - a > SLACK
                ):
                    loads = {
                        id: demands[resource.name]
                        for id, (start, done, demands, calendar) in running.items()
                        if start < time < done
                        and resource.name in demands
                        and clock.next_start(calendar, time) == time
                    }
                    capacity = [own for first, own in steps if first <= time][-1]
                    alone = len(loads) == 1 and capacity and not resource.strict
                    stays_on = len(loads) == 1 and time > steps[-1][0]
                    if loads.keys() - project.fixed.keys() and not (alone or stays_on):
                        assert sum(loads.values()) <= capacity
                        checked += 1
    assert checked > 500


def test_nothing_depends_on_a_duration_before_it_is_known():
    for project, schedule in plans():
        trial = Trial(project, schedule, spread=WIDE)
        first, second = trial.draw(8, seed=1), trial.draw(8, seed=2)
        before = trial.times(first)
        for j in trial.index.values():
            changed = first.copy()
            changed[:, j] = second[:, j]
            after = trial.times(changed)
            known = np.minimum(before[:, j, DONE], after[:, j, DONE])[:, None, None]
            assert np.minimum(before, known) == pytest.approx(np.minimum(after, known))
