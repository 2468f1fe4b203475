import pytest

from deap_vega.model import (
    Activity,
    Availability,
    Link,
    Mode,
    Placement,
    Project,
    Resource,
    Schedule,
    check,
)


def pair(link=None, resource=None, **window):
    """A lasts 3 and B lasts 2. Each needs 2 of the resource, if there is one."""
    demands = {resource.name: 2} if resource else {}
    second = Activity("B", [Mode(2, demands)], [link] if link else [], **window)
    return Project([Activity("A", [Mode(3, demands)]), second], [resource] if resource else [])


def starting(a, b):
    return Schedule([Placement("A", "1", a, a + 3), Placement("B", "1", b, b + 2)])


@pytest.mark.parametrize(("kind", "earliest"), [("FS", 8), ("SS", 5), ("FF", 6), ("SF", 3)])
@pytest.mark.parametrize("lag", [-2, 0, 4])
def test_each_link_binds_exactly(kind, earliest, lag):
    project = pair(Link("A", kind, lag))
    assert check(project, starting(5, earliest + lag)) == []
    (violation,) = check(project, starting(5, earliest + lag - 1))
    assert f"({kind}{lag:+d})" in violation


@pytest.mark.parametrize(
    ("project", "schedule", "violation"),
    [
        (pair(), starting(-1, 0), "activity A starts at -1, before its earliest start 0"),
        (pair(earliest_start=2), starting(0, 1), "activity B starts at 1, before its earliest"),
        (pair(latest_finish=2), starting(0, 1), "activity B finishes at 3, after its latest"),
        (pair(resource=Resource("R", 3)), starting(0, 1), "R: 4 in use in periods 1 to 2, there"),
        (pair(resource=Resource("N", 3, renewable=False)), starting(0, 3), "N: the modes use 4"),
        (
            pair(resource=Resource("R", availability=[Availability(4, 9, 1)])),
            starting(0, 3),
            "R: 2 in use in period 4, there are 1",
        ),
    ],
)
def test_each_violation_is_named(project, schedule, violation):
    (found,) = check(project, schedule)
    assert found.startswith(violation)


def test_a_resource_is_free_again_at_the_finish():
    assert check(pair(resource=Resource("R", 2)), starting(0, 3)) == []


def test_deadline():
    assert check(pair(), starting(0, 3), 5) == []
    assert check(pair(), starting(0, 3), 4) == ["the finish is 5, after the deadline 4"]


def test_a_listing_fault_hides_no_other():
    rows = [Placement("A", "1", 0, 3), Placement("A", "1", 0, 4), Placement("Z", "1", 0, 1)]
    assert check(pair(), Schedule(rows)) == [
        "activity A is scheduled more than once",
        "activity Z is not in the project",
        "activity B is not scheduled",
        "activity A runs from 0 to 4, but mode 1 lasts 3",
    ]


def test_an_unknown_mode():
    rows = [Placement("A", "fast", 0, 3), Placement("B", "1", 3, 5)]
    assert check(pair(Link("A")), Schedule(rows)) == ["activity A has no mode fast"]
