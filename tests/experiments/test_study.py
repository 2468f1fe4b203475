import math
from random import Random

import pytest
from pytest import approx

import deap_vega as dv
from deap_vega.experiments.generator import generate
from deap_vega.experiments.study.design import ALGORITHMS, FULL, GRID, Design, Instance
from deap_vega.experiments.study.measures import Outcome
from deap_vega.experiments.study.report import report
from deap_vega.experiments.study.schema import carriers
from deap_vega.experiments.study.trials import complete, key
from deap_vega.parallel.pool import Pool

TINY = Design((12,), 2, generations=6, grid_generations=1, schema_start=2, schema_generations=3)


@pytest.fixture(scope="module")
def records(tmp_path_factory):
    return complete(TINY, tmp_path_factory.mktemp("study"), Pool(), lambda *_: None)


def test_the_full_design_is_the_papers():
    assert len({instance.seed for instance in FULL.instances}) == 100
    assert len(GRID) == 30


def test_every_run_starts_alike_and_gets_both_limits(records):
    for instance in TINY.instances:
        traces = [records[key(instance, name)]["steps"] for name in ALGORITHMS]
        assert len({steps[0][-1] for steps in traces}) == 1
        assert all(steps[-1][0] >= 6 and steps[-1][1] >= 700 for steps in traces)
        assert traces[0][-1][:2] == [6, 700]
        assert min(steps[-1][-1] for steps in traces) >= records[key(instance, "optimum")]["bound"]


def test_a_trial_is_the_public_algorithm(records):
    instance = TINY.instances[0]
    rng = Random(instance.seed)
    toolbox = dv.host_toolbox(generate(12, seed=instance.seed), rng=rng)
    for_viruses, hosts = dv.virus_toolbox(rng=rng), toolbox.population(100)
    viruses = for_viruses.population(hosts, 10)
    logbook = dv.coevolve(hosts, viruses, toolbox, for_viruses, generations=6)[2]
    best, outcome = logbook.chapters["hosts"].select("best"), Outcome(TINY, instance, records)
    assert outcome.measures("vega")["best"] == best[6]
    assert outcome.measures("vega")["evaluations"] == logbook[6]["schedules"]
    assert outcome.cell(10, 0.1)["best"] == best[1]


def test_the_twins_are_alike_until_the_first_infection(records):
    for instance in TINY.instances:
        schema = records[key(instance, "schema")]
        assert schema["with"]
        for infected, spared in zip(schema["with"], schema["without"], strict=True):
            assert infected[0] == spared[0] < 100 and infected[1] >= spared[1]


def test_carriers():
    hosts = [dv.Host([0, 1, 2], modes) for modes in ([0, 1, 2], [1, 1, 2], [0, 1, 0])]
    assert carriers(dv.Virus([None, 1, 2]), hosts) == 2
    assert carriers(dv.Virus([None] * 3), hosts) == 3


def test_measures_worked_out_by_hand():
    trials = {
        "optimum": {"bound": 100, "greatest_cost": 200},
        "ga": {"steps": [[0, 100, 0, 150], [4, 500, 4, 110], [6, 700, 6, 110]]},
        "vega": {"steps": [[0, 100, 0, 150], [2, 400, 3, 108], [5, 850, 6, 104], [6, 999, 8, 102]]},
        "ve": {"steps": [[0, 100, 0, 150], [6, 200, 1, 150], [9, 300, 2, 140], [30, 710, 5, 130]]},
    }
    instance = Instance(1, 1)
    outcome = Outcome(TINY, instance, {key(instance, name): r for name, r in trials.items()})
    ga, ve, vega = map(outcome.measures, ALGORITHMS)
    gaps = [vega[f"gap at equal {effort}"] for effort in ("generations", "evaluations", "seconds")]
    assert gaps == approx([2, 8, 4])
    assert (vega["generations to best"], vega["generations to target"]) == (6, 2)
    assert (ga["generations to best"], ga["evaluations to target"], ga["percent of B"]) == (
        4,
        500,
        55,
    )
    assert (ve["best"], ve["gap at equal evaluations"]) == approx((150, 40))
    assert math.isnan(ve["seconds to target"])


def test_an_unproven_optimum_is_admitted(records, tmp_path):
    name = key(TINY.instances[0], "optimum")
    text = report(TINY, records | {name: records[name] | {"proven": False}}, tmp_path)
    assert "The optimum is not proven for 1" in text
    assert ",no," in (tmp_path / "instances.csv").read_text().splitlines()[1]
