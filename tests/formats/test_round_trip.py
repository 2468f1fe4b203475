from dataclasses import replace
from datetime import date

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from deap_vega.formats import example, read, write
from deap_vega.formats.cells import put
from deap_vega.model import Activity, Availability, Calendar, Link, Mode, Project, Resource
from deap_vega.model.activities import LINK_KINDS
from tests.formats.samples import SHED, fault

AWKWARD = [
    *("A", "a", "A FS", "AFS", "FS", "A, a", "A;a", "A+1", "A SS+2", "1", "2", "1,2", "1.2", "007"),
    *("7", "-", "none", "=1+1", "#N/A", "<b>x</b>", "$5 to $9", " A", "A ", '"A"', '" A"', '"'),
    *("a\nb", "a\rb", "a\x1bb", "_x0041_", "Total", "id", "duration", "Duration (h)", "name"),
    *("notes", "Task", "屋顶", "２", "2027-03-01", "1e3", "TRUE", "\u200b", "deadline", "type"),
]
names = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=4).filter(str.strip)
periods = st.integers(0, 30) | st.just(46_447)
prices = st.decimals(0, 10**6, places=2)
days = st.dates(date(1890, 1, 1), date(2100, 1, 1))
calendars = st.builds(
    Calendar, days, st.sets(st.integers(0, 6), min_size=1), st.sets(days, max_size=3)
)


@st.composite
def resources(draw, name):
    renewable, first = draw(st.booleans()), draw(periods)
    spans = [Availability(first, first + draw(periods), 2)] * (renewable and draw(st.booleans()))
    capacity = draw(st.none() | st.integers(9, 20))
    return Resource(name, capacity, renewable=renewable, unit_cost=draw(prices), availability=spans)


@st.composite
def activities(draw, id, earlier, resource_names):
    demands = st.fixed_dictionaries(dict.fromkeys(resource_names, st.integers(0, 9)))
    modes = [
        Mode(draw(st.integers(0, 9)), draw(demands), fixed_cost=draw(prices), name=name)
        for name in draw(st.just([""]) | st.lists(names, min_size=1, max_size=3, unique=True))
    ]
    link = st.builds(
        Link, st.sampled_from([*earlier, id]), st.sampled_from(LINK_KINDS), st.integers(-2, 2)
    )
    return Activity(
        id,
        modes,
        [link for link in draw(st.lists(link, max_size=3)) if link.predecessor != id],
        name=draw(st.just("") | names),
        earliest_start=draw(periods),
        latest_finish=draw(st.none() | periods),
    )


@st.composite
def projects(draw):
    ids = draw(st.lists(names, min_size=1, max_size=5, unique=True))
    resource_names = draw(st.lists(names, max_size=3, unique=True))
    return Project(
        [draw(activities(id, ids[:i], resource_names)) for i, id in enumerate(ids)],
        [draw(resources(name)) for name in resource_names],
        name=draw(names),
        calendar=draw(st.none() | calendars),
        deadline=draw(st.none() | periods),
        period_cost=draw(st.none() | prices),
    )


def round_trip(project, path):
    write(project, path)
    return read(path)


@given(projects())
def test_nothing_is_lost(tmp_path_factory, project):
    for name in ("trip.json", "trip.xlsx"):
        assert round_trip(project, tmp_path_factory.getbasetemp() / name) == project


def test_every_awkward_name_in_every_role(tmp_path):
    pairs = [AWKWARD[i : i + 2] for i in range(len(AWKWARD))]
    links = [*([Link(id)] for id in AWKWARD), *([Link(id, "SS", 2)] for id in AWKWARD), *pairs]
    project = Project(
        [Activity(id, [Mode(1, {id: 1}, name=id)], name=id) for id in AWKWARD]
        + [Activity(f"after {i}", [Mode(1)], own) for i, own in enumerate(links)],
        [Resource(name, 1, availability=[Availability(1, 2, 0)]) for name in AWKWARD],
        name="names",
    )
    assert round_trip(project, tmp_path / "a.xlsx") == project


@pytest.mark.parametrize("name", ["deadline", "Mon", "2027-03-01", "-", "deadline: 3"])
def test_awkward_project_names(tmp_path, name):
    assert round_trip(replace(SHED, name=name), tmp_path / "a.xlsx").name == name


def test_text_stays_text_for_other_programs(tmp_path):
    texts, book = ["=1+1", "#N/A", "007", "@x"], openpyxl.Workbook()
    for column, text in enumerate(texts, 1):
        put(book.active, 1, column, text)
    book.save(tmp_path / "a.xlsx")
    cells = openpyxl.load_workbook(tmp_path / "a.xlsx").active[1]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in texts]


def test_text_too_long_for_a_cell_is_not_cut(tmp_path):
    assert "limit of 32,767" in fault(write, replace(SHED, name="x" * 40_000), tmp_path / "a.xlsx")


def test_the_example_has_real_choices():
    project = example()
    assert 30 <= len(project.activities) <= 40
    assert project.calendar and project.period_cost
    cheapest = [min(activity.modes, key=project.mode_cost) for activity in project.activities]
    fastest = [min(a.modes, key=lambda mode: mode.duration) for a in project.activities]
    for modes, budget in ((cheapest, "Concrete"), (fastest, "Overtime hours")):
        assert sum(m.demands.get(budget, 0) for m in modes) > project.resource(budget).capacity
