"""Whatever a user calls things, it stays text in every output."""

import csv
import json
from html.parser import HTMLParser

import pytest
from matplotlib.text import Text
from openpyxl import load_workbook

from deap_vega.report.figures.gantt import plot_gantt
from deap_vega.report.figures.resources import plot_resources
from deap_vega.report.folder import save_run
from deap_vega.report.summary import summary
from tests.report.samples import AWKWARD, named


@pytest.fixture(scope="module", params=[*AWKWARD, r"$\bad$", "屋面"])
def name(request):
    return request.param


@pytest.fixture(scope="module")
def folder(name, tmp_path_factory):
    folder = tmp_path_factory.mktemp("names")
    save_run(named(name), folder)
    return folder


def test_in_the_page(name, folder):
    texts, parser = [], HTMLParser()
    parser.handle_data = lambda data: texts.append(data.strip())
    page = (folder / "report.html").read_text("utf-8")
    parser.feed(page)
    assert texts.count(name) >= 8 and "<b>x</b>" not in page


def test_in_the_workbook(name, folder):
    book = load_workbook(folder / "schedule.xlsx")
    assert [cell.value for cell in book["schedule"][2][:3]] == [name] * 3
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)


def test_in_the_csv(name, folder):
    content = (folder / "schedule.csv").read_bytes()
    _, *rows = csv.reader(content.decode("utf-8-sig").splitlines())
    assert rows[0][:3] == ["'=1+1" if name == "=1+1" else name] * 3
    assert not any(cell.startswith("=") for row in rows for cell in row)
    assert content.startswith(b"\xef\xbb\xbf") != name.isascii()


@pytest.mark.parametrize("plot", [plot_gantt, plot_resources])
@pytest.mark.parametrize("words", AWKWARD)
def test_in_the_figures(words, plot):
    texts = [text for text in plot(named(words)).findobj(Text) if words in text.get_text()]
    assert len(texts) >= 2 and not any(text.get_parse_math() for text in texts)


def test_in_the_terminal(name):
    assert summary(named(name)).count(name) == 4


def test_control_characters_reach_no_output_and_huge_names_are_saved(tmp_path):
    name = "a\x1b[2J\n\x00\u202e" + "z" * 40_000
    assert summary(named(name)).replace("\n", "").isprintable()
    save_run(named(name), tmp_path)
    assert "\x1b" not in (tmp_path / "report.html").read_text("utf-8")
    assert load_workbook(tmp_path / "schedule.xlsx")["schedule"]["A2"].value.startswith("a [2J")
    assert json.loads((tmp_path / "result.json").read_text("utf-8"))["activities"][0]["id"] == name
