import pytest

from tests.formats.samples import MONDAY, fault
from tests.formats.tables.plans import book, links, table, warned


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("1FS+1 wk", "1 FS+5"),
        ("1SS+50%", "1 SS+2"),
        ("1FF-4 hrs,2", "1 FF-0.5, 2"),
        ("1SS +1d 4h", "1 SS+1.5"),
        ("1FS+2 edays", "1 FS+2ed"),
        ("1EA+1,5 Tage;2AA", "1 FS+1.5, 2 SS"),
        ("1;2EE+1,5", "1, 2 FF+1.5"),
        ("1FD+2 jours;2DD-1 j", "1 FS+2, 2 SS-1"),
        ("1FC+1 sem.;2CC", "1 FS+5, 2 SS"),
        ("1TI+2 dias;2II;3TT", "1 FS+2, 2 SS, 3 FF"),
        ("1FS+2 个工作日，2", "1 FS+2, 2"),
        ("1: SS 2, 2: FF -1, 3: FS", "1 SS+2, 2 FF-1, 3"),
        ("1: FS 16h", "1 FS+2"),
        ("1-SS=P2D;2-FF;3-FS>P-1D", "1 SS+2, 2 FF, 3 FS-1"),
        ("1 (SS, 2), 2 (+3)", "1 SS+2, 2 FS+3"),
        ("1.0, 2.0", "1, 2"),
        ("1 and 2 & 3", "1, 2, 3"),
        ("['1', '2']", "1, 2"),
        ("Dig, pour SS+1", "1, 2 SS+1"),
        ("Cure, then strip", "3"),
        *((word, None) for word in ("Start", "0", "0.0", "None", "—", "nil", "[]")),
    ],
)
def test_spellings(tmp_path, cell, expected):
    text = f'id,name,duration,predecessors|1,Dig,4|2,Pour,2|3,"Cure, then strip",1|9,Z,1,"{cell}"'
    assert links(table(tmp_path, text, start_date=MONDAY)).get("9") == expected


@pytest.mark.parametrize(
    "text",
    [
        'id,duration,successors|A,1,"B SS+2, C"|B,1,C FF|C,1,End',
        'id,duration,predecessors,successors|A,1,,"B,C"|B,1,A SS+2,C|C,1,"A, B FF",',
        "id,duration,Predecessor 1,Predecessor 2|A,1|B,1,A SS+2|C,1,A,B FF",
        "id,duration,Preds (FS),Preds (SS),Preds (FF)|A,1|B,1,,A SS+2|C,1,A,,B",
        "id,duration,pred,rel,lag|A,1|B,1,A,Start-to-Start (SS),2|C,1,A|C,1,B,Finish-Finish (FF)",
        "id,predecessors,,duration|A,,,1|B,A SS+2,,1|C,A,B FF,1",
        "id,duration,predecessors|A,1|B,1,A SS+2|C,1,A,B FF",
        'id,duration,predecessors,type,lag|A,1|B,1,A,Start-to-Start,2|C,1,"A,B","FS,FF",0',
        "id,duration,pred 1,type 1,lag 1,pred 2,type 2,lag 2|A,1|B,1,A,SS,2|C,1,A,FS,0,B,FF,0",
        "id,duration,predecessor,link type,lag (h)|A,1|B,1,A,SS,16|C,1,A|C,1,B,FF",
        "id,duration,predecessor,dependency|A,1|B,1,A,SS+2|C,1,A,FS|,,B,FF",
        'id,duration,predecessors,predecessor details|A,1|B,1,A,A: SS 2|C,1,"A, B","A: FS, B: FF"',
        'task,duration,depends on|A,1|B,1,1SS+2|C,1,"1,2FF"',
        'Activity,Time,Immediate Predecessor(s)|A,1,-|B,1,a ss+2|C,1,"A, B FF"',
        "id,duration|A,1|B,1|C,1||from,to,type,lag|A,B,SS,2|A,C|B,C,FF",
    ],
)
def test_one_network_in_many_layouts(tmp_path, text):
    project = table(tmp_path, text)
    assert (links(project), warned(project)) == ({"B": "A SS+2", "C": "A, B FF"}, "")


@pytest.mark.parametrize(
    ("name", "sheet"),
    [
        ("Sheet2", "Predecessor,Successor,Type,Lag|A,B,SS,2|A,C,FS,0|B,C,FF,0"),
        ("Dependencies", 'Task,Depends on|A,|B,A SS+2|C,"A, B FF"'),
        ("Logic", "Activity ID,Successor,Relationship|A,B,SS+2|A,C,FS|B,C,PR_FF"),
    ],
)
def test_a_sheet_of_links(tmp_path, name, sheet):
    project = book(tmp_path, {name: sheet, "Plan": "id,duration|A,1|B,1|C,1"})
    assert (links(project), warned(project)) == ({"B": "A SS+2", "C": "A, B FF"}, "")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Activity,Time|1-2,3|1-3,2|2-3,0|3-4,1", {"2-3": "1-2", "3-4": "1-3, 2-3"}),
        ("i,j,duration|1,2,3|1,3,2|2,3,0|3,4,1", {"2-3": "1-2", "3-4": "1-3, 2-3"}),
        ("Activity,From,To,Days|A,1,2,3|B,1,3,2|C,2,3,0|D,3,4,1", {"C": "A", "D": "B, C"}),
        ("Activity,Nodes,Days|A,1-2,3|B,1-3,2|C,2-3,0|D,3-4,1", {"C": "A", "D": "B, C"}),
        ("id,duration|1-1,3|1-2,2|2-1,1", {}),
    ],
)
def test_arrow_networks(tmp_path, text, expected):
    assert links(table(tmp_path, text)) == expected


def test_row_numbers_count_empty_rows_and_say_so(tmp_path):
    project = table(tmp_path, "Task Name,Duration,Predecessors|Dig,1,|,,|Pour,1,1|Cure,1,3")
    assert links(project) == {"3": "1", "4": "3"}
    assert "empty rows are counted" in warned(project)


def test_links_go_round_an_inactive_row(tmp_path):
    text = "id,active,duration,predecessors|A,yes,1|B,no,9,A|C,FALSE,9,B|D,yes,1,C"
    project = table(tmp_path, text)
    assert links(project) == {"D": "A"}
    assert project.unused == ("inactive rows: B, C",)
    assert "wait for its predecessors instead: D" in warned(project)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,name,duration,after|1,Test,1|2,Test,1|3,Ship,1,Test", "could be any of 1, 2"),
        ("id,duration,predecessor,link type|A,1|B,1,A,XX", '"XX" is none of FS, SS, FF, SF'),
        ('id,duration,predecessors,lag|A,1|B,1|C,1,"A,B","1,2,3"', "3 entries for 2 links"),
        ("id,duration,predecessors|A,1|B,1,A FS+2 moons", "no known unit of time"),
        ("id,duration,successors|A,1,Z", '(successors): "Z" is not the id'),
        ("id,duration,predecessors|1,1|2,1|4,1,3", '"3" is not the id'),
        ("id,from node,to node,duration|A,1,2,1|B,2,,1", "an arrow has two nodes"),
    ],
)
def test_faults(tmp_path, text, message):
    assert message in fault(table, tmp_path, text)


@pytest.mark.parametrize("cell", ["BDF", "B+D+F", "B/D/F"])
def test_letters_run_together(tmp_path, cell):
    project = table(tmp_path, f"id,duration,predecessors|B,1|D,1|F,1|G,1,{cell}")
    assert links(project) == {"G": "B, D, F"}


def test_the_letter_of_a_label(tmp_path):
    project = table(tmp_path, "Activity,Days,Predecessors|A. Dig,1|B - Pour,1,A|C (Cure),1,B SS")
    assert links(project) == {"B - Pour": "A. Dig", "C (Cure)": "B - Pour SS"}


def test_an_export_keeps_a_few_links_to_the_rest_of_its_plan(tmp_path):
    rows = "|".join(f"K{i},1,K{i - 1},2027-03-{i:02}" for i in range(1, 8))
    project = table(tmp_path, f"id,duration,predecessors,start|{rows}")
    assert len(links(project)) == 6
    assert 'those links are not used: "K0"' in warned(project)
    assert '"K0" is not the id' in fault(table, tmp_path, f"id,duration,predecessors,note|{rows}")


CODED = "ID,WBS,Days,After|1,1,5|2,1.1,2|3,1.2,3,{}|4,2,4|5,2.1,4,{}"


def test_wbs_codes_beside_ids(tmp_path):
    project = table(tmp_path, CODED.format("1.1", "1.2SS+1;1.1"))
    assert (links(project), warned(project)) == ({"3": "2", "5": "3 SS+1, 2"}, "")
    project = book(tmp_path, {"Plan": CODED.format("", ""), "Links": "From,To|1.1,1.2|1.2,2"})
    assert links(project) == {"3": "2", "4": "3"}
    assert "though some could be ids: WBS" in warned(project)
    assert '"1.7" is not' in fault(table, tmp_path, CODED.format("1.1", "1.2|6,3,1,2.1|7,4,1,1.7"))


def test_wbs_codes_that_give_links_but_no_outline_are_used(tmp_path):
    project = table(tmp_path, "ID,WBS,Days,After|A,1.1,2|B,1.2,3,1.1")
    assert (links(project), project.unused) == ({"B": "A"}, ())
