import pytest

from deap_vega.evolution.toolboxes import virus_toolbox
from deap_vega.evolution.types import Host, Virus
from tests.evolution.scripted import Scripted, hits


def papers_host():
    """The list (0 3 1 4 2 5), with the modes (1 2 3 7 9 1) in list order."""
    order = [0, 3, 1, 4, 2, 5]
    by_activity = dict(zip(order, [1, 2, 3, 7, 9, 1], strict=True))
    return Host(order, [by_activity[activity] for activity in range(6)])


def test_the_papers_virus_comes_from_the_papers_host():
    virus = virus_toolbox(rng=Scripted(hits(0.2, 1, 3))).virus(papers_host())
    assert repr(virus) == "(* 3 * 2 * *)"
    assert (virus.alpha, virus.life, virus.rate) == (0, 0, 0.02)


def test_infection_writes_by_activity_and_not_by_list_position():
    host = Host([0, 4, 3, 2, 1, 5], [1, 5, 5, 5, 5, 1])
    assert virus_toolbox().infect(Virus([None, 3, None, 0, None, None]), host) == (host,)
    assert host == Host([0, 4, 3, 2, 1, 5], [1, 3, 5, 0, 5, 1])


def test_copy_overwrites_wildcards_and_modes_alike():
    toolbox = virus_toolbox(rng=Scripted(hits(0.2, 1, 4)))
    (virus,) = toolbox.copy(Virus([None, 8, 8, None, None, None]), papers_host())
    assert virus == [None, 3, 8, None, 7, None]


def test_cut():
    (virus,) = virus_toolbox(rng=Scripted(hits(0.15, 0, 3))).cut(Virus([None, 3, 9, 2, None, None]))
    assert virus == [None, 3, 9, None, None, None]


@pytest.mark.parametrize(("alpha", "rates"), [(1, [0.04, 0.08, 0.1, 0.1]), (-3, [0, 0, 0, 0])])
def test_the_rate_compounds_between_zero_and_its_cap(alpha, rates):
    virus = Virus([None], rate=0.02)
    virus.alpha = alpha
    for rate in rates:
        virus_toolbox().expose(virus, 10)
        assert virus.rate == pytest.approx(rate)


def test_fitness_alpha_and_life_worked_by_hand():
    virus = Virus([None])
    virus.alpha, virus.life = 0.5, 10
    virus_toolbox().age(virus, before=[100, 300], after=[70, 310])  # the rejected one counts too
    assert virus.fitness.values == (-20,)
    assert (virus.alpha, virus.life) == pytest.approx((0.5 + 20 / 400, 0.9 * 10 + 20))


def test_with_no_host_infected_the_fitness_is_zero_and_alpha_stays():
    virus = Virus([None])
    virus.alpha, virus.life = 0.5, 10
    virus_toolbox().age(virus, before=[], after=[])
    assert (virus.fitness.values, virus.alpha, virus.life) == ((0,), 0.5, 9)
