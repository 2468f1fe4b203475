import pytest
from openpyxl.styles import Alignment

from tests.formats.samples import fault, read_book, workbook
from tests.formats.tables.plans import durations, links, makespan, outline, table, warned

ROWS = [
    ("1", "Shed", 9, "", 1, "1"),
    ("2", "Base", 5, "", 2, "1.1"),
    ("3", "Dig", 2, "", 3, "1.1.1"),
    ("4", "Pour", 3, "3", 3, "1.1.2"),
    ("5", "Frame", 4, "2", 2, "1.2"),
    ("6", "Walls", 4, "", 3, "1.2.1"),
]
NESTED = {"2": "1", "3": "2", "4": "2", "5": "1", "6": "5"}


def plan(title, cell):
    lines = (
        f"{id},{name},{days},{after},{cell(id, level, wbs)}"
        for id, name, days, after, level, wbs in ROWS
    )
    return "|".join([f"ID,Name,Duration,Predecessors,{title}", *lines])


@pytest.mark.parametrize(
    "text",
    [
        plan("Outline Level", lambda id, level, wbs: level),
        plan("Level", lambda id, level, wbs: level - 1),
        plan("WBS", lambda id, level, wbs: wbs),
        plan("Outline Number", lambda id, level, wbs: wbs + ".0" * (level == 1)),
        plan("Summary", lambda id, level, wbs: "Yes" if level < 3 else "No"),
        plan("Type", lambda id, level, wbs: "Summary" if level < 3 else "Task"),
        plan("Parent", lambda id, level, wbs: NESTED.get(id, "")),
        "|".join(
            ["ID,Name,Duration,Predecessors"]
            + [
                f"{id},{'   ' * level}{name},{days},{after}"
                for id, name, days, after, level, _ in ROWS
            ]
        ),
    ],
    ids=["outline level", "level", "wbs", "number", "summary", "type", "parent", "spaces"],
)
def test_one_outline_in_many_layouts(tmp_path, text):
    project = table(tmp_path, text)
    assert (outline(project), makespan(project), warned(project)) == (NESTED, 9, "")
    assert project.unused == ()


def test_indentation_by_alignment(tmp_path):
    book = workbook(activities=[["ID", "Name", "Duration"], *(r[:3] for r in ROWS)], resources=None)
    for row, line in enumerate(ROWS, 2):
        book["activities"].cell(row, 2).alignment = Alignment(indent=line[4])
    assert outline(read_book(tmp_path, book)) == NESTED


def test_dotted_ids(tmp_path):
    project = table(tmp_path, "WBS,Task,Days,After|1,Base,5|1.1,Dig,2|1.2,Pour,3,1.1|2,Walls,4,1")
    assert (outline(project), makespan(project)) == ({"1.1": "1", "1.2": "1"}, 9)


def test_headings_with_no_duration(tmp_path):
    project = table(tmp_path, "id,name,duration|,Shed|,Base|A,Dig,2|,Frame|B,Walls,4|Total,,6")
    assert outline(project) == {"row 3": "row 2", "A": "row 3", "row 5": "row 2", "B": "row 5"}
    assert (warned(project), project.unused) == ("", ("rows of shed.csv: 7",))


def test_a_heading_that_may_have_lost_its_duration(tmp_path):
    assert "taken as headings: A (Dig)" in warned(
        table(tmp_path, "id,name,duration|A,Dig|B,Pour,3")
    )
    text = "id,name,duration,predecessors|A,Dig,,|B,Pour,3,A"
    assert "row 2, column C (duration): the cell is empty" in fault(table, tmp_path, text)


@pytest.mark.parametrize(
    "text",
    [
        "id,duration,predecessors|1,3|1.1,2,1",
        "id,duration,WBS|A,1,1|B,2,1.1",
    ],
)
def test_work_that_only_looks_like_a_summary(tmp_path, text):
    project = table(tmp_path, text)
    assert (project.phases, len(project.activities)) == ((), 2)
    assert "count as activities" in warned(project)


@pytest.mark.parametrize(
    "text",
    [
        "id,duration,Level|A,3,1|B,3,1|C,2,2|D,2,2|E,1,3",
        "id,duration,WBS|A,3,1|B,3,1|C,2,1.1",
        "id,name,duration|A,Dig,3|B, Pour,2",
        "id,duration,Phase|A,3,Base|B,2,Base",
    ],
    ids=["floors", "group codes", "a stray space", "a label"],
)
def test_no_outline(tmp_path, text):
    project = table(tmp_path, text)
    assert (project.phases, warned(project)) == ((), "")


def test_an_inactive_summary_takes_its_rows_with_it(tmp_path):
    text = "id,duration,outline level,active,predecessors|P,5,1,no|A,5,2,yes|B,1,1,yes,P"
    project = table(tmp_path, text)
    assert (durations(project), project.phases, links(project)) == ([1], (), {})


def test_what_a_summary_has_of_its_own(tmp_path):
    text = "id,duration,outline level,fixed cost,resources,earliest start|P,5,1,90,Boss,3|A,5,2,40"
    project = table(tmp_path, text)
    assert project.activity("A").earliest_start == 3
    assert "themselves are not counted: P" in warned(project)
    assert "not levelled or priced: P" in warned(project)
    assert warned(table(tmp_path, "id,duration,outline level,cost|P,5,1,40|A,5,2,40")) == ""


def test_names_that_repeat_in_several_phases_are_no_modes(tmp_path):
    project = table(tmp_path, "Task,Duration|North|Paint,2|South|Paint,3")
    assert durations(project) == [2, 3]


def test_a_summary_that_is_longer_than_its_parts(tmp_path):
    project = table(tmp_path, "id,duration|1,9|1.1,2|1.2,3")
    assert "though they are longer than all within them: 1" in warned(project)


def test_the_whole_projects_summary_is_numbered_zero(tmp_path):
    text = "ID,WBS,Days,After|0,0,{}|1,1,5|2,1.1,2|3,1.2,3,2|4,2,4,1"
    project = table(tmp_path, text.format(9))
    assert (outline(project), warned(project)) == ({"1": "0", "2": "1", "3": "1", "4": "0"}, "")
    project = table(tmp_path, text.format(1))
    assert (durations(project), warned(project)) == ([1, 2, 3, 4], "")


@pytest.mark.parametrize(
    "label", ["Total duration", "PROJECT TOTAL:", "Total (days)", "Gesamtdauer"]
)
def test_a_total_is_no_activity(tmp_path, label):
    project = table(tmp_path, f"Task,Days|Dig,2|Total station survey,3|{label},5")
    assert (durations(project), project.unused) == ([2, 3], ("rows of shed.csv: 4",))
