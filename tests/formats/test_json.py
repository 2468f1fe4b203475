import json
from dataclasses import replace
from decimal import Decimal

import pytest

from deap_vega.formats import read
from deap_vega.formats.stored.project_json import project_from_dict
from deap_vega.formats.stored.project_writer import project_to_dict
from deap_vega.formats.stored.result_json import read_schedule, result_to_dict, tradeoff_to_dict
from deap_vega.model import Calendar, Objective, Placement, Result, Schedule, Tradeoff
from tests.formats.samples import MONDAY, SHED, edited, fault, save

TEXT = json.dumps(project_to_dict(SHED))
SLOW = Schedule(
    [Placement("A", "by hand", 0, 4), Placement("B", "1", 4, 6), Placement("C", "1", 6, 11)]
)
FAST = Schedule(
    [Placement("A", "digger", 0, 1), Placement("B", "1", 1, 3), Placement("C", "1", 3, 8)]
)


def result(schedule, project=SHED, **fields):
    return Result(project=project, goal=Objective(), status="feasible", schedule=schedule, **fields)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_encodings(tmp_path, encoding):
    assert read(save(tmp_path / "x.JSON", f"{TEXT}\r\n".encode(encoding))) == SHED


def test_the_largest_price_keeps_its_cents():
    project = replace(SHED, period_cost="9999999999999.99")
    assert project_from_dict(json.loads(json.dumps(project_to_dict(project)))) == project


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format": 1', '"format": 3', "format: version 3 is unknown (known: 1 to 2); upgrade"),
        ('"format": 1, ', "", 'the key "format" is missing'),
        ('"duration": 4', '"duraton": 4', 'activities[0].modes[0]: unknown key "duraton"'),
        ('"duration": 4', '"duration": 4, "duration": 5', 'modes[0]: the key "duration" is given'),
        ('"duration": 4', '"duration": "4"', "modes[0].duration: expected a number"),
        ('"duration": 4', '"duration": true', "expected a number, found true"),
        ('"duration": 4', '"duration": "4.5"', "expected a number, found the text"),
        ('"duration": 4', '"duration": -4', "activities[0].modes[0]: duration must not be neg"),
        ('"duration": 4', '"duration": NaN', "modes[0].duration: expected a number"),
        ('"duration": 4', '"duration": 1e999999999', "at most 18 digits"),
        ('"duration": 4', '"duration": 1e99999999999999999999', "too many digits"),
        ("80.5", "-80.5", "must not be negative"),
        ('"id": "A"', '"id": 1', "activities[0].id: expected text"),
        ('"Dig"', '"\\ud800"', "not valid Unicode"),
        ('"nonrenewable"', '"doubly constrained"', 'type: "doubly constrained" is not supported'),
        ('["A"]', '["Z"]', "its predecessor Z does not exist"),
        ('["A"]', '"A"', "activities[1].predecessors: expected a list"),
        ("]}]}", "]}", "line 1, column"),
    ],
)
def test_faults_are_named_by_place(tmp_path, old, new, message):
    assert message in fault(read, save(tmp_path / "x.json", edited(TEXT, old, new)))


def test_result_follows_the_contract():
    data = json.loads(json.dumps(result_to_dict(result(SLOW, lower_bound=Decimal(6000), seed=7))))
    figures = [data[key] for key in ("format", "objective", "cost", "makespan", "lower_bound")]
    assert figures == [1, 6631.5, 6620.5, 11, 6000]
    assert type(data["lower_bound"]) is int
    assert data["activities"][0] == {"id": "A", "mode": "by hand", "start": 0, "finish": 4}
    assert data["goal"] == {"kind": "cost", "period_cost": 1, "deadline": None}
    assert data["unit_costs"] == {"Crew": 210, "Sand": 1.25}
    assert {"deap-vega", "python", "deap", "ortools"} <= data["versions"].keys()


def test_result_has_dates_with_a_calendar():
    data = result_to_dict(result(SLOW, replace(SHED, calendar=Calendar(MONDAY))))
    slab = data["activities"][1]
    assert (slab["start_date"], slab["finish_date"]) == ("2027-03-05", "2027-03-08")
    assert data["finish_date"] == "2027-03-15"


def test_result_without_a_schedule_has_a_reason():
    data = result_to_dict(Result(project=SHED, goal=Objective(), status="infeasible", reason="why"))
    assert (data["reason"], data["activities"], data["objective"]) == ("why", [], None)


def test_tradeoff_prices_each_period_saved():
    data = tradeoff_to_dict(Tradeoff(SHED, (result(FAST), result(SLOW)), complete=True))
    assert [(p["makespan"], p["cost_per_period_saved"]) for p in data["points"]] == [
        (8, 810),
        (11, None),
    ]


def test_our_schedule_reads_back(tmp_path):
    assert (
        read_schedule(save(tmp_path / "r.json", json.dumps(result_to_dict(result(SLOW))))) == SLOW
    )


def test_a_foreign_schedule_needs_no_format_or_quotes(tmp_path):
    text = '{"activities": [{"id": 1, "mode": 2, "start": 0.0, "finish": 3, "slack": 1}]}'
    assert list(read_schedule(save(tmp_path / "r.json", text))) == [Placement("1", "2", 0, 3)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"status": "infeasible"}', "holds no schedule"),
        ('{"format": 1, "points": []}', "time-cost curve"),
        ('{"format": 3, "activities": []}', "version 3"),
        ('{"activities": [{"id": "A", "start": 0}]}', 'activities[0]: the key "finish" is missing'),
        ("[]", "expected an object"),
        pytest.param(TEXT, "a project, not a result", id="project"),
    ],
)
def test_result_faults(tmp_path, text, message):
    assert message in fault(read_schedule, save(tmp_path / "r.json", text))
