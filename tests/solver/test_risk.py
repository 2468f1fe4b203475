"""`risk` against closed forms."""

import math
from datetime import date
from statistics import pstdev

import pytest
from scipy import stats

import deap_vega as dv
from deap_vega import Activity, Availability, Estimate, Link, Mode, Progress, Project, Resource
from deap_vega.formats.stored.risk_json import risk_to_dict

SKEWED = stats.triang(1 / 8, 2, 8)  # 2, 3, 10
RIG = [Resource("Rig", 1)]


def skewed(id, *links, uses=None, **more):
    return Activity(id, [Mode(3, uses, estimate=Estimate(2, 3, 10))], links, **more)


def certain(id, duration, *links, uses=None, **more):
    return Activity(id, [Mode(duration, uses)], links, **more)


def simulated(activities, resources=(), *, project=None, **more):
    project = Project(activities, resources, **project or {})
    result = dv.solve(project, algorithm="tuned", schedules=50, workers=1)
    return dv.risk(project, start_from=result, **{"samples": 40_000, "workers": 1} | more)


def near(value):
    return pytest.approx(value, rel=0.012, abs=0.005)


@pytest.mark.parametrize(
    ("name", "truth"), [("triangular", SKEWED), ("pert", stats.beta(1.5, 4.5, 2, 8))]
)
def test_one_activity_has_its_own_distribution(name, truth):
    own = Activity("A", [Mode(3, estimate=Estimate(2, 3, 10, name))])
    for risk in (simulated([own]), simulated([skewed("A")], distribution=name)):
        assert stats.kstest(risk.makespan.values, truth.cdf).pvalue > 0.01
        assert (risk.mean, risk.p80) == (near(truth.mean()), near(truth.ppf(0.8)))
        assert risk.chances[0].chance == near(truth.cdf(3))
        assert risk.drivers["A"] == (1, pytest.approx(truth.std()))


def test_side_by_side_the_later_one_counts():
    risk = simulated([skewed("A"), skewed("B")])
    assert [risk.p50, risk.p80, risk.p95] == [near(SKEWED.ppf(p**0.5)) for p in (0.5, 0.8, 0.95)]
    assert risk.drivers["A"].criticality == near(0.5)


def test_one_rig_adds_the_durations():
    risk = simulated([skewed(id, uses={"Rig": 1}) for id in "AB"], RIG)
    assert (risk.mean, pstdev(risk.makespan.values)) == (near(10), near(SKEWED.std() * 2**0.5))
    assert [driver.criticality for driver in risk.drivers.values()] == [1, 1]


def test_the_third_takes_whichever_of_two_rigs_is_free_first():
    rig = {"Rig": 1}
    activities = [skewed("A", uses=rig), skewed("B", uses=rig)]
    project = Project([*activities, certain("C", 20, uses=rig)], [Resource("Rig", 2)])
    order = [dv.Placement(id, "1", 0, 3) for id in "AB"]
    schedule = dv.Schedule([*order, dv.Placement("C", "1", 3, 23)])
    risk = dv.risk(project, start_from=schedule, samples=40_000)
    assert risk.p50 - 20 == near(SKEWED.ppf(1 - 0.5**0.5))


def test_two_chains_with_a_rig_each_do_not_wait_for_each_other():
    chains = [skewed(id, *before, uses={"Rig": 1}) for id, *before in ("A", "BA", "C", "DC")]
    limited, free = (simulated(chains, [Resource("Rig", units)]) for units in (2, None))
    assert limited.makespan == free.makespan


def test_a_spread_covers_only_what_has_no_estimate():
    risk = simulated([certain("A", 10), skewed("B", "A")], spread="-10%,+30%")
    assert risk.mean == near((9 + 10 + 13) / 3 + 5)
    assert simulated([certain("A", 10)], spread=(-0.1, 0.3)).uncertainty == risk.uncertainty


def test_correlation_widens_a_sum_and_keeps_each_range():
    chain = [skewed("A"), skewed("B", "A")]
    assert simulated(chain, correlation=1).p80 == near(2 * SKEWED.ppf(0.8))
    both_short = 0.25 + math.asin(0.6) / (2 * math.pi)  # Sheppard's formula
    risk = simulated([skewed("A"), skewed("B")], correlation=0.6)
    assert risk.chance(SKEWED.median()) == pytest.approx(both_short, abs=0.01)


def test_costs_follow_the_work_and_the_lateness():
    activity = skewed("A", uses={"Rig": 2, "Steel": 5}, due=4, late_cost=100)
    steel = Resource("Steel", renewable=False, unit_cost=1)
    resources = [Resource("Rig", 2, unit_cost=10), steel]
    risk = simulated([activity], resources, project={"period_cost": 7})
    days = SKEWED.ppf(0.8)
    assert risk.cost.percentile(80) == near(5 + 20 * days + 100 * (days - 4))
    assert risk.objective.mean == near(risk.cost.mean + 7 * 5)
    assert risk.chances[1][:3] == ("due", 4, near(SKEWED.cdf(4)))


def test_dates_skip_the_weekend():
    calendar = dv.Calendar(date(2027, 3, 1))  # a Monday
    risk = simulated([skewed("A")], project={"calendar": calendar, "deadline": date(2027, 3, 7)})
    assert [risk.finish_date(p) for p in (50, 80)] == [date(2027, 3, 5), date(2027, 3, 9)]
    assert (risk.chances[1].kind, risk.chances[1].chance) == ("deadline", near(SKEWED.cdf(5)))
    assert risk.chance(date(2027, 3, 8)) == near(SKEWED.cdf(6))


def test_only_the_rest_of_work_under_way_is_uncertain():
    done = skewed("A", progress=Progress(0, 4))
    going = skewed("B", "A", progress=Progress(4, remaining=1))
    risk = simulated([done, going], project={"status_date": 6})
    assert (risk.mean - 6, list(risk.drivers)) == (near(5 / 3), ["B"])


def test_an_overrun_stands_still_through_a_shutdown():
    rig = Resource("Rig", 1, availability=[Availability(4, 13, 0)])
    risk = simulated([skewed("A", uses={"Rig": 1})], [rig])
    assert risk.mean == near(5 + 10 * SKEWED.sf(4))


def test_work_is_not_begun_just_before_a_shutdown():
    rig = Resource("Rig", 1, availability=[Availability(6, 19, 0)])
    risk = simulated([skewed("A"), certain("B", 2, "A", uses={"Rig": 1})], [rig])
    assert (risk.p50, risk.p95, risk.chance(6)) == (22, 22, near(SKEWED.cdf(4)))


def test_a_resource_that_leaves_for_good_stays_on_with_a_warning():
    rig = Resource("Rig", 0, availability=[Availability(0, 4, 1)])
    risk = simulated([skewed("A", uses={"Rig": 1})], [rig])
    late = round(40_000 * (1 - risk.chance(5)))
    assert risk.mean == near(5) and f"In {late:,} of 40,000 samples" in risk.warnings[0]


def test_a_pin_stays_put_and_its_link_has_a_chance():
    risk = simulated([skewed("A"), certain("B", 9, "A", pinned=4)])
    assert risk.p95 == 13 and risk.chances[1][2:] == (near(SKEWED.cdf(4)), "A", "B")
    assert f"A is too late for B in {1 - risk.chances[1].chance:.0%}" in risk.warnings[0]


def test_a_finish_to_finish_link_is_not_foreseen():
    """With foresight B would start late enough to end with A, and C, which follows it, too."""
    activities = [skewed("A"), certain("B", 1, Link("A", "FF")), certain("C", 20, Link("B", "SS"))]
    risk = simulated(activities)
    assert risk.p95 == risk.makespan.values[0] == 22
    held = simulated(activities[:2])
    assert (held.makespan.values[0], held.p80) == (3, near(SKEWED.ppf(0.8)))


def test_a_lead_is_taken_only_as_far_as_is_sure():
    risk = simulated([skewed("A"), certain("B", 10, Link("A", "FS", -2))])
    assert (risk.p50 - 10, risk.makespan.values[-1]) == (near(SKEWED.median()), 18)
    assert any("lead" in note for note in risk.notes)


def test_a_milestone_can_turn_out_to_take_time():
    repair = Activity("A", [Mode(0, {"Rig": 1}, estimate=Estimate(0, 0, 6))])
    assert simulated([repair, certain("B", 1, "A", uses={"Rig": 1})], RIG).mean == near(3)


def test_errors_cover_the_truth_about_as_often_as_they_say():
    project = Project([skewed("A")])
    result = dv.solve(project, algorithm="tuned")
    risks = [dv.risk(project, start_from=result, samples=400, seed=s) for s in range(200)]
    for covered in (
        [abs(r.mean - 5) <= r.makespan.error() for r in risks],
        [abs(r.p80 - SKEWED.ppf(0.8)) <= r.makespan.error(80) for r in risks],
        [abs(r.chance(5) - SKEWED.cdf(5)) <= r.chance_error(r.chance(5)) for r in risks],
    ):
        assert 0.89 <= sum(covered) / 200 < 1


def test_a_seed_fixes_every_figure_on_any_number_of_workers():
    project = dv.generate(30, seed=2)
    one, three, other = (
        risk_to_dict(dv.risk(project, spread="-10%,+30%", workers=workers, seed=seed))
        for workers, seed in ((1, 4), (3, 4), (1, 5))
    )
    assert one == three and one["mean"] != other["mean"]
    assert sum(bin["share"] for bin in one["histogram"]) == pytest.approx(1, abs=1e-4)


def test_with_no_range_it_says_so():
    risk = simulated([certain("A", "2.5")], samples=10)
    assert set(risk.makespan.values) == {2.5} and risk.chances[0].chance == 1
    assert "--spread" in risk.warnings[0]


def test_a_stop_leaves_the_samples_so_far():
    risk = simulated([skewed("A")], samples=1_000_000, stop=lambda: True)
    assert len(risk.makespan.values) == risk.uncertainty.samples < 1_000_000


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"spread": "10,30"}, "two percentages"),
        ({"spread": "+30%,-10%"}, "a fall of"),
        ({"spread": (-10, 30)}, "a fall of"),
        ({"spread": (math.nan, 1)}, "a fall of"),
        ({"distribution": "normal"}, "triangular or pert"),
        ({"correlation": 1.5}, "from 0 to 1"),
        ({"samples": 1}, "at least 10"),
        ({"start_from": "result.json"}, "start_from"),
        ({"start_from": dv.Schedule([dv.Placement("A", "1", 0, 9)])}, "does not hold"),
        ({"deadline": 2}, "no schedule to simulate"),
    ],
)
def test_bad_arguments_are_refused(given, words):
    with pytest.raises(dv.InputError, match=words):
        dv.risk(Project([skewed("A")]), **given)


def test_with_no_spread_real_plans_keep_their_dates(shared):
    paths = [p for kind in ("xml", "xer", "gan") for p in sorted(shared.glob(f"real/**/*.{kind}"))]
    small = [path for path in paths if path.stat().st_size < 150_000][::4]
    assert small
    for project in map(dv.read, small):
        result = dv.solve(project, algorithm="tuned", schedules=50, workers=1)
        risk = dv.risk(project, start_from=result, samples=10)
        assert set(risk.makespan.values) == {float(result.makespan)}
        assert risk.cost.mean == pytest.approx(float(result.cost), abs=0.01)
        if project.calendar:
            assert risk.finish_date(50) == result.schedule.finish_date(project.calendar)
