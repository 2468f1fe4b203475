from pathlib import Path

import openpyxl

from deap_vega.cli.app import main
from deap_vega.examples.starter import starter
from deap_vega.formats import read


def test_writes_a_workbook_and_the_launcher(tmp_path):
    folder = tmp_path / "new" / "plan"
    assert main(["init", str(folder)]) == 0
    assert read(folder / "project.xlsx") == starter()
    ours = Path(__file__).parents[2] / "deap_vega.main"
    assert (folder / "deap_vega.main").read_text() == ours.read_text()


def test_the_workbook_explains_every_column(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["init"]) == 0
    book = openpyxl.load_workbook("project.xlsx")
    explained = {name for cell in book["help"]["B"] for name in cell.value.split(", ")}
    cells = [*book["activities"][1][:8], *book["resources"][1], *book["availability"][1]]
    assert explained >= {cell.value for cell in (*cells, *book["project"]["A"][1:]) if cell.value}


def test_never_overwrites(tmp_path, capsys):
    launcher, workbook = tmp_path / "deap_vega.main", tmp_path / "project.xlsx"
    launcher.write_text("mine")
    assert main(["init", str(tmp_path)]) == 0
    workbook.write_text("mine")
    assert main(["init", str(tmp_path)]) == 2
    assert "exists already" in capsys.readouterr().err
    assert launcher.read_text() == workbook.read_text() == "mine"
