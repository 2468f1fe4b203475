from datetime import date

import pytest

from deap_vega.cli.app import main
from deap_vega.formats import read
from tests.formats.samples import ACTIVITIES, PSPLIB, RESOURCES, SHED, save

CSV = ["convert", "shed.csv", "--resources", "resources.csv"]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {"shed.csv": ACTIVITIES, "resources.csv": RESOURCES, "a.mm": PSPLIB}.items():
        save(tmp_path / name, text)


def test_csv_to_workbook_to_json():
    assert main([*CSV, "b.xlsx"]) == 0
    assert main(["convert", "b.xlsx", "c.json"]) == 0
    assert read("c.json") == SHED


def test_a_benchmark_survives_a_workbook():
    original = read("a.mm")
    assert main(["convert", "a.mm", "b.xlsx"]) == 0
    assert main(["convert", "b.xlsx", "a.mm", "--force"]) == 0
    assert read("a.mm") == original


def test_flags_go_into_the_new_file():
    dates = ["--start-date", "2027-03-01", "--holidays", "2027-03-02", "--holidays", "2027-03-03"]
    assert main(["convert", "a.mm", "b.json", "--unit-cost", "R1=2.50", *dates]) == 0
    project = read("b.json")
    assert project.resource("R1").unit_cost == 2.5
    assert project.calendar.day(1) == date(2027, 3, 4)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([*CSV, "a.mm"], "a.mm exists already"),
        ([*CSV, "b.mm"], "would lose the activity ids"),
        ([*CSV, "b.csv"], "can be written as .xlsx"),
        ([*CSV, "nowhere/b.json"], "b.json: No such file"),
        ([*CSV, "b.json", "--unit-cost", "Crew"], "takes NAME=X"),
        ([*CSV, "b.json", "--unit-cost", "Crow=1"], "no resource Crow"),
        ([*CSV, "b.json", "--unit-cost", "Crew=1,5"], "must be an amount of money"),
        ([*CSV, "b.json", "--start-date", "01/02/2027"], "ambiguous"),
        ([*CSV, "b.json", "--working-days", "Mon-Sat"], "need a start date"),
        (["convert", "a.mm", "b.json", "--resources", "resources.csv"], "are for CSV files"),
    ],
)
def test_refusals_write_nothing(tmp_path, capsys, words, message):
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert main(words) == 2
    assert message in capsys.readouterr().err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_table_that_was_not_given_is_mentioned(tmp_path, capsys):
    save(tmp_path / "availability.csv", "resource,from,to,capacity\nCrew,1,2,0\n")
    assert main([*CSV, "b.json"]) == 0
    assert "add --availability availability.csv" in capsys.readouterr().err
