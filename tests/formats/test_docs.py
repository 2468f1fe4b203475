"""The examples and figures in the manual's pages on input are true."""

import json
import re
from pathlib import Path

from deap_vega.cli.app import main
from deap_vega.formats import limits as file_limits
from deap_vega.formats import read
from deap_vega.formats.stored.result_json import read_schedule, result_to_dict
from deap_vega.model import Objective, Result, limits
from tests.formats.samples import read_book, read_csv, save, workbook

DOCS = Path(__file__).parents[2] / "docs"


def blocks(page, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"))


def test_the_tables(tmp_path):
    *tables, outline, crashing, progress = blocks("tables.md", "csv")
    plain = read_csv(tmp_path, *tables[:3])
    names = ("activities", "resources", "availability", "project")
    dated = read_book(tmp_path, workbook(**dict(zip(names, tables, strict=True))))
    assert (dated.activities, dated.resources) == (plain.activities, plain.resources)
    assert (dated.name, dated.deadline, len(dated.calendar.holidays)) == ("Garage", 44, 9)
    assert [a.phase for a in read_csv(tmp_path, outline, None).activities] == ["1", "1", None]
    modes = read_csv(tmp_path, crashing, None).activity("A").modes
    assert [(mode.duration, mode.fixed_cost) for mode in modes] == [(4, 400), (3, 500), (2, 600)]
    assert str(read_csv(tmp_path, progress, None).status_date) == "2027-03-05"


def test_the_result_holds_for_the_project_and_has_the_real_keys(tmp_path):
    project_text, result_text = blocks("formats.md", "json")
    paths = save(tmp_path / "p.json", project_text), save(tmp_path / "r.json", result_text)
    assert main(["check", *map(str, paths)]) == 0
    project, schedule = read(paths[0]), read_schedule(paths[1])
    result = Result(
        project=project, goal=Objective.of(project), status="optimal", schedule=schedule
    )
    real, shown = result_to_dict(result), json.loads(result_text)
    assert real.keys() == shown.keys()
    assert real["activities"] == shown["activities"]


def test_the_limits():
    page = (DOCS / "formats.md").read_text(encoding="utf-8")
    stated = [int(n.replace(",", "")) for n in re.findall(r"\| ([\d,]+) \|\n", page)]
    real = vars(limits) | vars(file_limits)
    del real["MAX_FAULTS"]
    assert sorted(stated) == sorted(value for name, value in real.items() if name[:4] == "MAX_")
