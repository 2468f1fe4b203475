from deap_vega.analysis.usage import Step, Usage
from deap_vega.model import Activity, Availability, Calendar, Mode, Progress, Project, Resource
from deap_vega.report.pages.svg import profile
from deap_vega.report.plan import Plan
from deap_vega.report.sheets.tables import usage_words
from tests.report.plans import MONDAY, day, levelled
from tests.report.samples import kitchen, solved


def test_use_is_set_against_the_capacity_of_each_period():
    usages = Plan(solved(kitchen())).usages
    assert usages["Crew"].share == 37 / (18 * 3 + 3 * 1)
    assert [usage_words(usage) for usage in usages.values()] == [
        "peak 3 of 3, 65% used overall",
        "peak 2, unlimited",
        "used 42 of 50",
        "used 8, unlimited",
    ]


def test_a_crowded_profile_is_thinned_but_keeps_its_peak_and_its_long_steps():
    steps = [Step(t, 9 if t == 4321 else t % 3, 9) for t in range(10_000)] + [Step(10_000, 0, 9)]
    outline = Usage(Resource("crew", 9), steps).outline(20_000)
    assert len(outline) < 1100
    assert max(step.load for step in outline) == 9
    assert outline[-2:] == [Step(10_000, 0, 9), Step(20_000, 0, 9)]


def test_the_capacity_line_has_a_gap_while_there_is_no_limit():
    steps = [Step(0, 4, None), Step(2, 1, 2), Step(5, 0, None)]
    drawn = profile(Usage(Resource("crew"), steps), 10)
    assert drawn == ("M0 0H20V75H50V100H100V100V100H0Z", "M20 50H50", "", 4)


def test_the_load_is_that_of_the_remaining_work_and_the_total_is_all_that_is_paid():
    done = Activity("A", [Mode(2, {"crew": 2})], progress=Progress(0, 2))
    part_way = Activity("B", [Mode(4, {"crew": "0.5"}, work={"crew": 1})])
    project = Project([done, part_way], [Resource("crew", 2)], status_date=2)
    usage = Plan(levelled(project)).usages["crew"]
    assert (usage.peak, usage.total, usage.share) == (0.5, 5, 0.25)


def test_a_dated_availability_is_a_step_on_the_clock():
    away = Availability(day(7), day(8), 0)
    project = Project(
        [Activity("A", [Mode(6, {"crew": 1})])],
        [Resource("crew", 1, availability=[away])],
        calendar=Calendar(MONDAY),
    )
    steps = Plan(levelled(project)).usages["crew"].steps
    assert steps == [(0, 0, 1), (5, 0, 0), (7, 1, 1), (13, 0, 1)]
