from datetime import date

import pytest

import deap_vega as dv
from deap_vega.analysis.warnings import compare_dates
from deap_vega.formats.planning.moves import clock_times
from deap_vega.formats.planning.tools import hand_back
from deap_vega.report.folder import save_run
from tests.formats.planning.mspdi import read, unlevelled
from tests.real_plans import random_plan


def result_of(project):
    schedule = unlevelled(project)
    return dv.Result(
        project=project, goal=dv.model.Objective(), status="feasible", schedule=schedule
    )


@pytest.mark.parametrize("seed", range(25))
def test_any_plan_comes_back_with_its_dates(tmp_path, seed):
    project = random_plan(seed, 6)
    schedule = unlevelled(project)
    back = read(tmp_path, hand_back(project, schedule, ".xml"))
    written = {a.name: (a.planned_start, a.planned_finish) for a in back.activities}
    assert written == {placed.id: clock_times(project, placed) for placed in schedule}
    assert compare_dates(back)[1] == []


def test_resources_prices_and_text(tmp_path):
    crew = dv.Resource("Crew, [A]", 2, unit_cost=100, availability=[dv.Availability(3, 4, 1)])
    steel = dv.Resource("Steel", renewable=False, unit_cost="0.25")
    mode = dv.Mode(2.5, {crew.name: 1.5, "Steel": 10}, fixed_cost=7)
    activity = dv.Activity("A", [mode], name="<b> & \x07é")
    project = dv.Project([activity], [crew, steel], calendar=dv.Calendar(date(2027, 3, 1)))
    back = read(tmp_path, hand_back(project, unlevelled(project), ".xml"))
    assert (back.activities[0].name, back.resources[0].name) == ("<b> &  é", "Crew   A")
    assert back.capacity_steps(back.resources[0]) == [(0, 2), (3, 1), (5, 2)]
    assert back.mode_cost(back.activities[0].modes[0]) == project.mode_cost(mode) == 384.5


def test_without_a_start_date_there_is_no_such_file(tmp_path):
    result = result_of(dv.Project([dv.Activity("A", [dv.Mode(1)])]))
    with pytest.raises(dv.InputError, match="needs the project to have a start date"):
        dv.write(result, tmp_path / "schedule.xml")


def test_a_file_that_cannot_be_handed_back_costs_no_other(tmp_path):
    source = dv.model.source.Source(".xml", b"<Project>")
    project = dv.Project([dv.Activity("A", [dv.Mode(1)])], source=source)
    with pytest.raises(OSError, match="cut short"):
        save_run(result_of(project), tmp_path)
    assert (tmp_path / "report.html").exists() and not (tmp_path / "schedule.xml").exists()
