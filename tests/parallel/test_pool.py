import multiprocessing
import os
import time

import pytest

import deap_vega
from deap_vega.formats.stored.result_json import result_to_dict
from deap_vega.parallel.workers import batched_map, open_pool
from tests.parallel.launching import PAPER, PROJECT, TUNED, essence, undisturbed


def square_or_die(number):
    if number == 3 and multiprocessing.parent_process():
        os._exit(1)
    return number**2


@pytest.mark.parametrize(("workers", "processes"), [(1, False), (3, False), (2, True)])
def test_every_pool_gives_answers_in_order_and_passes_on_errors(workers, processes):
    with open_pool(workers, processes=processes) as pool:
        assert pool.map(abs, range(-20, 0)) == list(range(20, 0, -1))
        assert pool.map(abs, []) == []
        with pytest.raises(ValueError, match="nine"):
            pool.map(int, ["8", "nine"])


def test_a_process_that_dies_costs_no_answer():
    with open_pool(2, processes=True) as pool:
        assert sorted(pool.completed(square_or_die, range(6))) == [(n, n**2) for n in range(6)]
        assert pool.map(square_or_die, [4]) == [16]


def test_leaving_ends_the_processes_that_are_still_at_work():
    before = set(multiprocessing.active_children())
    with open_pool(2, processes=True) as pool:
        assert next(pool.completed(time.sleep, [0, 600, 600, 600])) == (0, None)
    assert set(multiprocessing.active_children()) <= before


def test_without_scoop_the_batched_map_is_map():
    assert list(batched_map(abs, iter([-1, 2]))) == [1, 2]


@pytest.mark.parametrize(
    "settings",
    [
        TUNED,
        TUNED | {"generations": None, "schedules": 20_001, "islands": 3},
        PAPER | {"islands": 3, "generations": 10},
        PAPER | {"algorithm": "ga", "islands": 2, "generations": None, "schedules": 1001},
        PAPER | {"algorithm": "ve", "islands": 2},
    ],
    ids=lambda settings: settings["algorithm"],
)
def test_the_number_of_workers_changes_nothing(settings):
    result = deap_vega.solve(PROJECT, **settings, workers=3)
    assert result.status == "feasible"
    assert essence(result_to_dict(result)) == undisturbed(settings)
