import json

import pytest

from deap_vega.cli.app import main
from deap_vega.formats import write
from tests.formats.samples import SHED

ROWS = [
    {"id": "A", "mode": "by hand", "start": 0, "finish": 4},
    {"id": "B", "mode": "1", "start": 4, "finish": 6},
    {"id": "C", "mode": "1", "start": 6, "finish": 11},
]


@pytest.fixture
def check(tmp_path, capsys):
    def run(*flags, **fields):
        project, result = tmp_path / "shed.json", tmp_path / "result.json"
        write(SHED, project)
        result.write_text(json.dumps({"activities": ROWS} | fields))
        code = main(["check", str(project), str(result), *flags])
        return code, "".join(capsys.readouterr())

    return run


def test_a_sound_result(check):
    assert check(cost=6620.5, makespan=11, objective=6631.500000001) == (
        0,
        "The schedule holds: cost 6,620.50, makespan 11.\n",
    )


def test_each_violation_is_named(check):
    code, said = check(activities=[ROWS[0], ROWS[1] | {"start": 3, "finish": 5}], makespan=9)
    assert code == 1
    assert said.splitlines() == [
        "activity C is not scheduled",
        "activity B starts at 3, but A finishes at 4 and their link (FS+0) needs 4",
        "Crew: 5 in use in period 3, there are 3",
        "the result states the makespan 9, but it is 5",
        "The result does not hold: 4 violations.",
    ]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"cost": 6620.49}, "states the cost 6620.49, but it is 6620.50"),
        ({"objective": 6620.5}, "states the objective"),
        ({"objective": 11, "goal": {"kind": "cost"}}, "states the objective"),
        ({"objective": 6631.5, "lower_bound": 7000}, "above its own objective"),
        ({"status": "infeasible"}, "yet holds a schedule"),
        ({"status": "infeasible", "activities": []}, "holds no schedule"),
        ({"goal": {"kind": "cost", "deadline": 10}}, "after the deadline 10"),
        ({"cost": 1, "activities": [ROWS[0] | {"id": "\x1b[2J"}]}, "activity  [2J is not in"),
    ],
)
def test_false_claims(check, fields, message):
    code, said = check(**fields)
    assert code == 1
    assert message in said


def test_an_unstated_goal_may_be_the_makespan(check):
    assert check(objective=11)[0] == 0
    assert check("--objective", "cost", objective=11)[0] == 1


def test_the_results_own_goal_and_prices_hold_unless_flags_replace_them(check):
    own = {"goal": {"kind": "cost", "period_cost": 100}, "unit_costs": {"Crew": 0}}
    code, said = check(objective=2680.5, **own)
    assert code == 0
    assert "the result prices Crew at 0.00, not 210.00" in said
    assert check("--unit-cost", "Crew=210", objective=2680.5, **own)[0] == 1
    assert check("--period-cost", "0", objective=1580.5, **own)[0] == 0


def test_a_deadline_may_be_a_date(check):
    assert check("--start-date", "2027-03-01", "--deadline", "2027-03-15")[0] == 0
    assert check("--start-date", "2027-03-01", "--deadline", "2027-03-14")[0] == 1


@pytest.mark.parametrize(
    "flags", [["--deadline", "soon"], ["--deadline=-1"], ["--period-cost", "x"]]
)
def test_bad_flags(check, flags):
    assert check(*flags)[0] == 2


def test_a_malformed_result_is_bad_input(check):
    code, said = check(activities=[ROWS[0] | {"start": "soon"}])
    assert code == 2
    assert "result.json: activities[0].start" in said
