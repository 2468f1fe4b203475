"""Tables that look ordinary, and whose plainest reading is wrong. Each is read or warned of."""

import pytest

from tests.formats.tables.plans import durations, links, makespan, options, outline, table, warned

DATED = (
    "ID,Duration,Start,Finish,Predecessors,{}|A,2,2027-03-01,2027-03-02,,{}|"
    "B,4,2027-03-03,2027-03-08,A,{}|C,1,2027-03-09,2027-03-09,B,{}"
)


@pytest.mark.parametrize(
    ("one", "two"), [("- ", "-- "), ("• ", "• • "), ("> ", ">> "), ("– ", "   – "), ("└ ", "│ └ ")]
)
def test_bullets_indent(tmp_path, one, two):
    text = (
        f"ID,Name,Duration,Predecessors|1,Shed,9|2,{one}Base,5|3,{two}Dig,2|4,{two}Pour,3,3|"
        f"5,{one}Walls,4,2|6,Paint,1,1"
    )
    project = table(tmp_path, text)
    assert outline(project) == {"2": "1", "3": "2", "4": "2", "5": "1"}
    assert (makespan(project), warned(project)) == (10, "")


@pytest.mark.parametrize(
    "names", [("- Dig", "- Pour"), ("Dig", "-5 m level"), ("Dig", "* Pour"), ("Dig", "-")]
)
def test_what_only_looks_like_a_bullet(tmp_path, names):
    assert outline(table(tmp_path, "ID,Name,Duration|1,{},3|2,{},2".format(*names))) == {}


@pytest.mark.parametrize(
    "text",
    [
        "ID,Task,Subtask,Duration|1,Ground,,7|2,,Strip,3|3,,Gravel,4",
        "Activity,Sub-activities,Duration|Ground,Strip,3|Ground,Gravel,4",
        "Nr,Vorgang,Teilaufgabe,Dauer|1,Boden,,7|2,,Abtragen,3",
    ],
)
def test_subtasks_in_a_column_of_their_own(tmp_path, text):
    assert "name subtasks" in warned(table(tmp_path, text))


@pytest.mark.parametrize(
    "cells",
    [
        ("Done", "yes", "no", ""),
        ("Done", "x", "", ""),
        ("Finished?", "TRUE", "FALSE", "FALSE"),
        ("Progress", "Done", "Not started", "Not started"),
        ("% Complete", "done", "0%", "0%"),
        ("Status", "Closed", "Backlog", "Backlog"),
    ],
)
def test_finished_work_in_words(tmp_path, cells):
    project = table(tmp_path, DATED.format(*cells))
    assert [activity.finished for activity in project.activities] == [True, False, False]
    assert (warned(project), project.unused) == ("", ())


@pytest.mark.parametrize(
    "cells", [("Status", "Done", "With the client", "Snagging"), ("% Complete", "100", "half", "?")]
)
def test_progress_in_unknown_words(tmp_path, cells):
    project = table(tmp_path, DATED.format(*cells))
    assert project.activities[0].finished
    assert "is not understood, so they count as not started: B, C." in warned(project)


def test_an_unknown_status_is_harmless_beside_a_percentage(tmp_path):
    text = DATED.format("% Complete,Status", "100%,Complete", "25%,On Schedule", "0%,Late")
    assert warned(table(tmp_path, text)) == ""


@pytest.mark.parametrize(
    ("text", "unused"),
    [
        ("ID,Weeks,Days|A,1,2|B,0,4|C,2,0", "Weeks"),
        ("ID,Days,Hours|A,1,2|B,0,4|C,2,", "Hours"),
        ("ID,Duration (days),Hours|A,1,4|B,2,0", "Hours"),
    ],
)
def test_a_duration_that_is_split_over_two_units(tmp_path, text, unused):
    assert f"like 1w 2d): {unused}." in warned(table(tmp_path, text))


def test_a_duration_that_is_repeated_in_another_unit(tmp_path):
    project = table(tmp_path, "ID,Days,Hours,Weeks|A,5,40,1|B,0,0,0|C,2,16,0.4|D,1,8,0.2")
    assert (durations(project), warned(project)) == ([5, 0, 2, 1], "")


@pytest.mark.parametrize(
    ("cell", "doubtful"),
    [("1 - 3", True), ("2; 1 – 3", True), ("3 - 1", False), ("1 - 9", False)]
    + [(cell, False) for cell in ("1FS - 3", "1 - 3d", "1 + 3")],
)
def test_a_lead_that_may_be_a_range_of_ids(tmp_path, cell, doubtful):
    project = table(tmp_path, f"ID,Duration,Predecessors|1,3|2,4|3,9|4,1,{cell}")
    assert "FS" in links(project)["4"]
    assert ("range" in warned(project)) == doubtful


@pytest.mark.parametrize(
    ("titles", "prices"),
    [
        ("Normal (days),Crash (days),Normal ($),Crash ($)", "400,600"),
        ("Normal Time,Crash Time,Normal (€),Crash (€)", "400,600"),
        ("Normal,Crash,Normal ($000),Crash ($000)", "0.4,0.6"),
        ("Normal (days),Crash (days),Normal (USD),Crash ($/day)", "400,100"),
    ],
)
def test_a_currency_makes_normal_and_crash_costs(tmp_path, titles, prices):
    project = table(tmp_path, f"Activity,{titles}|A,4,2,{prices}")
    assert options(project, "A") == [(4, 400), (3, 500), (2, 600)]


def test_a_total_that_also_adds_up_the_predecessors(tmp_path):
    text = "ID,Days,Predecessors|1,3|2,4,1|3,1,2|{},8,3"
    assert "look like totals" in warned(table(tmp_path, text.format("Total")))
    assert warned(table(tmp_path, text.format('"""Total"""'))) == ""
