import random
from collections import Counter

import pytest
from deap import tools
from hypothesis import given

from deap_vega.evolution.draws import each_with
from deap_vega.evolution.host_operators import mate_at, select_best
from deap_vega.evolution.parameters import Parameters
from deap_vega.evolution.toolboxes import host_toolbox
from deap_vega.evolution.types import Host
from deap_vega.model import Activity, InputError, Mode, Project, Resource
from tests.evolution.scripted import Scripted, hits
from tests.projects import any_project


def four(budget=9):
    """Activities 1 to 4, with 1 before 2. Each is quick and hungry, slow and lean, or between."""
    modes = [Mode(d, {"crew": 1, "steel": use}) for d, use in ((1, 3), (3, 1), (2, 2))]
    return Project(
        [Activity(id, modes, ["1"] if id == "2" else []) for id in "1234"],
        [
            Resource("crew", 2, unit_cost=10),
            Resource("steel", budget, renewable=False, unit_cost=1),
        ],
    )


def test_crossover_worked_by_hand():
    mother = Host([0, 3, 1, 4, 2, 5], [0, 11, 12, 13, 14, 0])
    father = Host([0, 1, 2, 4, 3, 5], [0, 21, 22, 23, 24, 0])
    daughter, son = mate_at(mother, father, p=1, q=2)
    # She keeps (0 3), then 1 2 4 5 in his order. Her first three, 0 3 1, take her mother's modes.
    assert daughter == Host([0, 3, 1, 2, 4, 5], [0, 11, 22, 13, 24, 0])
    # He keeps (0 1), then 3 4 2 5 in her order. His first three, 0 1 3, take his father's modes.
    assert son == Host([0, 1, 3, 4, 2, 5], [0, 21, 12, 23, 14, 0])


def test_crossover_points_cover_1_to_n():
    toolbox = host_toolbox(four(), rng=random.Random(0))
    kept = set()
    for _ in range(100):
        daughter, _ = toolbox.mate(Host(range(6), [1] * 6), Host(range(6), [2] * 6))
        kept.add(list(daughter).count(1) - 1)
    assert kept == {1, 2, 3, 4}


def test_mutation_worked_by_hand():
    # Swaps are tried at positions 1 (blocked: 1 precedes 2), 2 and 3. Activity 3 moves on 2 modes.
    rng = Scripted(hits(0.05, 0, 1, 2) + hits(0.05, 2), ints=[2])
    (host,) = host_toolbox(four(), rng=rng).mutate(Host(range(6), [0, 1, 1, 1, 1, 0]))
    assert host == Host([0, 1, 3, 4, 2, 5], [0, 1, 1, 0, 1, 0])


def test_certain_mutation_changes_every_real_mode_and_moves_no_empty_activity():
    toolbox = host_toolbox(four(), parameters=Parameters(p_mut=1))
    (host,) = toolbox.mutate(Host(range(6), [0, 1, 1, 1, 1, 0]))
    assert 1 not in host[1:5]
    assert (host.activity_list[0], host.activity_list[5], host[0], host[5]) == (0, 5, 0, 0)


def test_fitness_worked_by_hand():
    evaluate = host_toolbox(four()).evaluate
    # Durations 1 3 2 2 cost 80, and 8 of steel. 1 and 3 start at 0, 2 at 1, 4 at 2: all end by 4.
    assert evaluate(Host(range(6), [0, 0, 1, 2, 2, 0])) == (88 + 4,)
    # 12 of steel is 3 too many. B is 4 x 31, and T is 4 x 3.
    assert evaluate(Host(range(6), [0] * 6)) == (124 + 12 + 3,)


def test_the_initial_population_is_the_leanest_vector_and_its_affordable_neighbours():
    first, *others = host_toolbox(four(budget=5), rng=random.Random(0)).population(n=40)
    assert list(first) == [0, 1, 1, 1, 1, 0]
    assert all(sorted(host[1:5]) == [1, 1, 1, 2] for host in others)
    assert len({tuple(host) for host in others}) == 4


def test_redraws_end_when_no_change_is_affordable():
    hosts = host_toolbox(four(budget=3)).population(n=4)
    assert [host[1:5].count(1) for host in hosts] == [4, 3, 3, 3]


def test_selection_is_that_of_deap():
    toolbox = host_toolbox(four(), rng=random.Random(1))
    hosts = toolbox.population(n=30)
    for host in hosts:
        host.fitness.values = toolbox.evaluate(host)
    assert list(map(id, select_best(hosts, 9))) == list(map(id, tools.selBest(hosts, 9)))


@given(any_project)
def test_lists_stay_precedence_feasible(project):
    toolbox = host_toolbox(project, parameters=Parameters(p_mut=0.4), rng=random.Random(0))
    pair = toolbox.population(n=2)
    for _ in range(5):
        pair = [toolbox.mutate(child)[0] for child in toolbox.mate(*pair)]
        for host in pair:
            order = host.activity_list.tolist()
            assert sorted(order) == list(range(len(host)))
            offset = (len(host) - len(project.activities)) // 2
            place = {a.id: order.index(j) for j, a in enumerate(project.activities, offset)}
            for activity in project.activities:
                assert all(place[x.predecessor] < place[activity.id] for x in activity.predecessors)


@pytest.mark.parametrize(
    ("host", "cause"),
    [
        (Host([0, 2, 1, 3, 4, 5], [0] * 6), "lists activity 2 before its predecessor 1"),
        (Host([0, 1, 1, 3, 4, 5], [0] * 6), "each activity from 0 to 5 once"),
        (Host([0, 1, 2, 3, 4, 10**9], [0] * 6), "each activity from 0 to 5 once"),
        (Host([0, 1, 2, 3, 4, -1], [0] * 6), "each activity from 0 to 5 once"),
        (Host(range(6), [0, 3, 0, 0, 0, 0]), "activity 1 mode 3, but it has 0 to 2"),
        (Host(range(6), [0, -1, 0, 0, 0, 0]), "activity 1 mode -1"),
        (Host(range(9), [0] * 9), "the host has 9 activities"),
    ],
)
def test_an_unsound_host_is_refused_by_name(host, cause):
    with pytest.raises(InputError, match=cause):
        host_toolbox(four()).evaluate(host)


def test_each_candidate_has_the_same_chance():
    rng = random.Random(0)
    counts = Counter(i for _ in range(20_000) for i in each_with(0.2, range(3, 8), rng))
    assert sorted(counts) == [3, 4, 5, 6, 7]
    assert all(count == pytest.approx(4000, rel=0.05) for count in counts.values())
    assert each_with(0, range(5), rng) == []
