from decimal import Decimal

import pytest
from pytest import approx

from deap_vega import InputError, Parameters
from deap_vega.experiments.bench.best_known import Known, Listed, read_best
from deap_vega.experiments.bench.cases import Case, evenly_spaced
from deap_vega.experiments.bench.gap_plot import mean_gaps
from deap_vega.experiments.bench.runs import Run
from deap_vega.experiments.bench.scores import score, summarise
from deap_vega.experiments.bench.variants import parse_variant
from deap_vega.model import Objective

HUNDRED = Known(True, 100)


def run(objective, file="a", variant="x", seed=0, known=HUNDRED, **more):
    status = "unknown" if objective is None else "feasible"
    made = Run(
        Case(file, None, None, known, ""), variant, seed, status, objective, 0, 0, 1, [], None
    )
    return made._replace(**more)


@pytest.mark.parametrize(
    ("runs", "fault"),
    [
        ([run(101, status="optimal")], "101 is optimal, but 100 exists"),
        ([run(100, status="optimal"), run(99)], "100 is optimal, but 99 exists"),
        ([run(105, lower_bound=101)], "lower bound 101 is above the known 100"),
        ([run(None, status="infeasible")], "says infeasible"),
        ([run(None, status="infeasible", known=Known()), run(7, known=Known())], "says infeasible"),
        ([run(7, known=Known(False))], "listed as infeasible"),
        ([run(100, violation="too early")], "does not hold: too early"),
    ],
)
def test_false_claims(runs, fault):
    assert fault in score(runs)[0].fault


def test_true_claims():
    runs = [
        run(99, "beaten", status="optimal", lower_bound=99),
        run(None, "none", status="infeasible", known=Known(False)),
        run(100, "b", status="optimal", lower_bound=100),
    ]
    assert [s.fault for s in score([*runs, run(5, "b", violation="cheat")])[:3]] == [None] * 3


def test_a_summary_worked_out_by_hand():
    values = {"x": (100, 102, 104, 106, 110, None), "y": (100, 100, 100, 104, 102, 100)}
    runs = [
        run(value, "aabbcc"[i], variant, i % 2)
        for variant, own in values.items()
        for i, value in enumerate(own)
    ]
    runs += [run(None, "d", variant, status="infeasible", known=Known(False)) for variant in "xy"]
    x, y = summarise(score(runs))
    assert (x.gap.mean, x.at_best, x.solvable, x.no_schedule, x.proved) == (4.4, 1, 6, 1, 1)
    assert (y.gap.mean, y.at_best, y.no_schedule, y.runs) == (1, 4, 0, 7)
    assert y.difference == approx((-4, 8.957), abs=1e-3)  # of -1, -3 and -8
    assert y.p_value == approx(0.1946, abs=1e-3)
    assert x.difference.text() == ""


def test_the_curve_begins_when_every_run_has_a_schedule():
    first = run(100, improvements=[[0.1, 120], [0.5, 100]])
    times, gaps = mean_gaps(score([first, run(110, "b", improvements=[[0.2, 110]])]))
    assert (times[0], times[-1]) == (0.2, 1)
    assert (set(gaps[times < 0.5]), set(gaps[times >= 0.5])) == ({15}, {5})


def test_samples():
    assert evenly_spaced(range(10), 3) == [1, 5, 8]
    assert evenly_spaced(range(2), 3) == evenly_spaced(range(2), None) == [0, 1]


def test_a_variants_settings_replace_the_shared_ones():
    settings = parse_variant("vega:viruses=4,p-mut=0.1,time-limit=2", {"time_limit": 9, "seed": 1})
    assert (settings.viruses, settings.time_limit, settings.seed) == (4, 2, 1)
    assert settings.parameters == Parameters(p_mut=0.1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("quick", "the algorithm is one of"),
        ("tuned:virus=0", '"virus" is not a setting'),
        ("tuned:viruses", "viruses takes a whole number"),
        ("tuned:viruses=1,viruses=2", "a setting is given twice"),
        ("ga:viruses=2", "ga has no viruses"),
    ],
)
def test_bad_variants(text, message):
    with pytest.raises(InputError, match=f"--algorithm {text}: {message}"):
        parse_variant(text, {})


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("file,makespan\nb.mm,12\na.mm,\n", "utf-8"),
        ("Results\r\n\r\nMakespan ; File;Notes\r\n12,0;b.mm;new\r\n;a.mm;\r\n;;\r\n", "utf-16"),
    ],
)
def test_best_values(tmp_path, text, encoding):
    (tmp_path / "best.csv").write_bytes(text.encode(encoding))
    listed = read_best(tmp_path / "best.csv")
    assert [(name, row.value) for name, row in listed.items()] == [("b.mm", 12), ("a.mm", None)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("file,makespan\na.mm,soon\n", r"row 2, column B \(makespan\): .*not a number"),
        ("file,makespan\na.mm,-\n", "row 2, column B"),
        ("file,makespan\na.mm,1\na.mm,2\n", 'row 3.*"a.mm" is listed twice'),
        ("file\na.mm\n", 'either "makespan" or "objective"'),
        ("a.mm,1\n", "no header row"),
        ("file,makespan\n", "lists no file"),
    ],
)
def test_bad_best_values(tmp_path, text, message):
    (tmp_path / "best.csv").write_text(text)
    with pytest.raises(InputError, match=rf"best\.csv.*{message}"):
        read_best(tmp_path / "best.csv")


def test_what_a_makespan_says_under_other_objectives():
    listed = Listed("makespan", 12)
    assert listed.under(Objective("makespan", deadline=12)) == Known(True, 12)
    assert listed.under(Objective("makespan", deadline=11)) == Known()
    assert listed.under(Objective("cost")) == Known(True)
    assert Listed("objective", Decimal("9.50")).under(Objective("cost")) == Known(True, 9.5)
