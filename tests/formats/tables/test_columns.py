"""Nothing is dropped in silence, and a refusal says what would cure it."""

import shlex

import pytest

from deap_vega.cli.app import main
from deap_vega.formats import read
from deap_vega.formats.tables import vocabulary
from tests.formats.samples import RESOURCES, fault, save
from tests.formats.tables.plans import book, demands, durations, links, table, warned

FOREIGN = "Номер,Работа,Срок,После\n1,Копать,3,\n2,Лить,4,1\n"


def test_a_refusal_prints_the_flags_that_cure_it(tmp_path, capsys):
    path = save(tmp_path / "plan.csv", FOREIGN)
    flags = shlex.split(fault(read, path).partition("as in ")[2])
    assert flags[1::2] == ["Номер=id", "Работа=name", "Срок=duration", "После=predecessors"]
    assert main(["convert", str(path), str(tmp_path / "plan.json"), *flags]) == 0
    project = read(tmp_path / "plan.json")
    assert (durations(project), links(project)) == ([3, 4], {"2": "1"})
    assert main(["convert", str(path), str(tmp_path / "other.json"), "--column", "Срок"]) == 2
    assert "TITLE=MEANING" in capsys.readouterr().err


def test_given_meanings(tmp_path):
    columns = {"duration": "ignore", "Effort": "duration (hours)", "Heads": "Crew", "x": "Sand"}
    text = "id,Duration,Effort,Heads,X|A,9,12,2,5"
    project = table(tmp_path, text, RESOURCES, columns=columns, start_date="2027-03-01")
    assert (durations(project), demands(project)) == ([1.5], [{"Crew": 2, "Sand": 5}])
    assert (warned(project), project.unused) == ("", ("columns of shed.csv: Duration",))


@pytest.mark.parametrize(
    ("columns", "message"),
    [({"Span": "duration"}, 'no table has a column "span"'), ({"x": "dauer?!x"}, "none of: id, ")],
)
def test_a_meaning_that_applies_to_nothing(tmp_path, columns, message):
    assert message in fault(table, tmp_path, "id,duration,x|A,1,2", columns=columns)


@pytest.mark.parametrize(
    ("title", "cells", "doubt"),
    [
        ("Heads", (2, 1, 3), "hold numbers"),
        ("", (2, 1, 3), "hold numbers"),
        ("Waits", ("", "A", "B"), "look like links"),
        ("Unique ID Predecessors", ("", 17, 18), "hold numbers"),
        ("Tie", ("", "SS", "FF"), "hold link types"),
        ("Measure", ("days", "weeks", "days"), "hold units of time"),
        ("Not until", ("2027-03-01", "", ""), "hold dates"),
        ("Owner", ("Crew", "Crew", ""), "name resources"),
        ("Crash cost", (5, 6, 7), "hold numbers"),
        ("Supplier", ("Quarry", "Mill", "Mill"), None),
        ("Total Slack", (2, 1, 3), None),
        ("Number1", (0, 0, 0), None),
        ("Note on costs", (2, 1, 3), None),
    ],
)
def test_an_unused_column_is_listed_and_may_be_doubted(tmp_path, title, cells, doubt):
    rows = "|".join(f"{id},1,1,{cell}," for id, cell in zip("ABC", cells, strict=True))
    project = table(tmp_path, f"id,duration,Crew,{title},notes|{rows}", "name|Crew")
    assert project.unused == (f"columns of shed.csv: {title or 'D (no title)'}, notes",)
    assert doubt in warned(project) if doubt else warned(project) == ""


def test_one_cause_is_named_once(tmp_path):
    rows = "|".join(f"A{i},1,2027-03-{i:02}" for i in range(1, 21))
    found = fault(table, tmp_path, f"id,duration,earliest start|{rows}")
    assert "row 2, column C (earliest start): a date needs a start date" in found
    assert found.endswith("likewise in rows 3, 4, 5, 6, 7, 8, 9, 10, 11, 12 and 9 more")


def test_sheets_are_found_by_their_content(tmp_path):
    sheets = {
        "Cover": "Shed,2027",
        "Payments": "Name,Amount|Quarry,500",
        "Sheet3": "resource,from,to,capacity|Crew,1,2,0",
        "People": "Name,Max Units|Crew,3",
        "Project": "Task,Days,After,Crew|A,1,,2|B,2,A,3",
    }
    project = book(tmp_path, sheets)
    assert (durations(project), project.resource("Crew").capacity) == ([1, 2], 3)
    assert project.resource("Crew").availability
    assert (warned(project), project.unused) == ("", ("sheets: Cover, Payments",))


def test_one_of_several_plans(tmp_path):
    sheets = {"March": "id,duration|A,1", "April": "id,duration|A,2"}
    assert "--project can name another that holds activities: April" in warned(
        book(tmp_path, sheets)
    )
    assert durations(book(tmp_path, sheets, project="april")) == [2]
    assert 'no sheet "May"' in fault(book, tmp_path, sheets, project="May")


def test_every_language_uses_known_meanings():
    english, *others = vocabulary._files()
    for section, words in (pair for file in others for pair in file.items()):
        assert section == "windows" or words.keys() <= english[section].keys()


def test_the_language_of_the_titles_settles_the_code_page(tmp_path):
    data = "N°;Nom;Durée\n1;Règle;2 jours".encode("cp1252")
    assert read(save(tmp_path / "a.csv", data)).activities[0].name == "Règle"


def test_a_table_on_its_side(tmp_path):
    project = table(tmp_path, "Activity,A,B,C|Predecessor,-,A,A|Time (days),3,4,5")
    assert (durations(project), links(project)) == ([3, 4, 5], {"B": "A", "C": "A"})


def test_an_overhead_below_the_table_is_no_activity(tmp_path):
    project = table(tmp_path, "Shed|Activity,Days|A,3||Indirect cost per day,100")
    assert (durations(project), project.unused) == ([3], ("rows of shed.csv: 1",))
    assert "Row 5 of shed.csv is not used; give it with --period-cost" in warned(project)


def test_a_first_row_of_known_words_is_no_second_header(tmp_path):
    project = table(tmp_path, "id,duration,Work|A,1,2", "name,type|Work,work")
    assert demands(project) == [{"Work": 2}]
