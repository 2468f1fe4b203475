from dataclasses import replace
from decimal import Decimal

import pytest

from deap_vega.formats import read
from deap_vega.model import Availability, Link
from tests.formats.samples import (
    ACTIVITIES,
    MONDAY,
    RESOURCES,
    SHED,
    edited,
    fault,
    faults,
    read_book,
    read_csv,
    workbook,
)

GERMAN = """\
Schuppen Süd, Bauablauf;;;;;;;;
;;;;;;;;
ID;Task Name;Predecessors ;Mode;Duration (days);Fixed_Cost;CREW;Sand (kg);Notes
A;Dig;-;by hand;4 days;0,00 €;2;;12
;;;digger;1 day;3.900,00 €;1;-;
;;;;;;;;
B;Slab;a;;2d;80,50 €;3;1.200;
C;Walls;"A; Bss + 2 days";;5,0;;2;;call first
Total;;;;12;3.980,50 €;;;
""".replace("\n", "\r\n")


def test_clean(tmp_path):
    assert read_csv(tmp_path) == SHED


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_as_a_german_spreadsheet_saves_it(tmp_path, encoding):
    resources = (
        "Resource\tKind\tLimit\tRate\nCrew\tWork\t3\t210,00\nSand\tNon-renewable\t1.500\t1,25"
    )
    assert read_csv(tmp_path, GERMAN.encode(encoding), resources.encode("utf-16")) == SHED


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("3900", '"$3,900"'),
        ("3900", "3 900"),
        ("3900", "3'900.00"),
        ("3900", "3.9E+03"),
        ("id,name", "sep=,\nid,name"),
        ("id,name", "Task ID,Task"),
        ("id,name", "Job:,41,Duration:,11 days\nid,name"),
        ("B,Slab", "id,name,predecessors,mode,duration,fixed cost,Crew,Sand\nB,Slab"),
        ("B,Slab", '="B", Slab '),
        ("Sand\nA", "Sand\n,,,,(days),$,-,kg\nA"),
        ('"A,B SS+2",', ' "A,B SS+2" ,'),
        ("A,B SS+2", "A，B SS＋2"),
        ("A,B SS+2", "A\nB (SS+2)"),
        ("Sand\nA,Dig,,by hand,4,,2,", "Sand,Supplier,WBS\nA,Dig,,by hand,4,,2,,Acme,1.1"),
    ],
)
def test_harmless_differences(tmp_path, old, new):
    assert read_csv(tmp_path, edited(ACTIVITIES, old, new)) == SHED


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Crew,Sand", "Crew,Snd", 'row 1, column H (Snd): unknown column; did you mean "Sand"'),
        ("Crew,Sand", "Crew,crew", 'column G is "Crew" too'),
        ("predecessors", "pridecessors", 'did you mean "predecessors"'),
        (",5,", ",-5,", "must not be negative"),
        (",5,", ",,", "row 5, column E (duration): the cell is empty"),
        (",5,", ",999999999,", "above the limit of 100,000,000"),
        ("80.50", "1.234", '"1.234" is ambiguous: 1234 or 1.234'),
        ("3900", "3.900", '"3.900" is ambiguous: 3900 or 3.9'),
        ("80.50", "80k", "not an amount of money"),
        ("3900,1,\nB,Slab,A,,2,80.50", "$39,1,\nB,Slab,A,,2,€80", '"€80" is not in $'),
        ("Slab,A", "Slab,Z", 'row 4, column C (predecessors): "Z" is not the id'),
        ("Slab,A", "Slab,A-1", '"A-1" is not the id'),
        ("Slab,A", "Slab,C", "(predecessors): the links form a cycle: B -> C -> B"),
        (",3,1200", ",4,1200", "row 4, column G (Crew): activity B has no usable mode"),
        ("digger", "by hand", 'has the mode "by hand" in row 2 too'),
        ("A,Dig,,digger", ",Fence,,digger", "a new activity needs an id of its own"),
        ("C,Walls,", "B,Slab,", "row 5, column C (predecessors): this differs from row 4"),
        ("A,Dig,,by hand", ",Dig,,by hand", "the first activity has no id"),
        ('SS+2"', "SS+2", "row 5: a quotation mark is not closed"),
    ],
)
def test_each_fault_is_one_message_with_its_place(tmp_path, old, new, message):
    found = fault(read_csv, tmp_path, edited(ACTIVITIES, old, new))
    assert found.startswith(str(tmp_path / "shed.csv"))
    assert message in found


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("nonrenewable", "doubly constrained", 'row 3, column B (type): the type "doubly'),
        (",3,", ",-,", "could be 0 or unlimited"),
        ("capacity", "capacty", 'did you mean "capacity"'),
        ("1.25\n", "1.25\nCrew,renewable\n", 'row 2 has the name "Crew" too'),
        (RESOURCES, "", "the file is empty"),
        (RESOURCES, "a,b\n1,2", 'the header has no column "name"'),
    ],
)
def test_resource_faults_cause_no_others(tmp_path, old, new, message):
    found = fault(read_csv, tmp_path, resources=edited(RESOURCES, old, new))
    assert found.startswith(str(tmp_path / "resources.csv"))
    assert message in found


def test_all_faults_come_in_one_go(tmp_path):
    activities = "id,predecessors,duration,Crew,Snd\nA,B,?,1,1\nB,A,1,9,\nC,Z,1,,\nD,D,1,,"
    resources = edited(RESOURCES, "1.25", "cheap")
    found = faults(
        read_csv, tmp_path, activities, resources, "resource,from,to,capacity\nCrow,1,2,3"
    )
    assert [text.removeprefix(str(tmp_path))[1:].split(" (")[0] for text in found] == [
        "shed.csv, row 1, column E",
        "shed.csv, row 2, column B",
        "shed.csv, row 2, column C",
        "shed.csv, row 3, column D",
        "shed.csv, row 4, column B",
        "shed.csv, row 5, column B",
        "resources.csv, row 3, column D",
        "availability.csv, row 2, column A",
    ]


def test_forgotten_resources_are_noticed(tmp_path):
    (warning,) = read_csv(tmp_path, resources=None).warnings
    assert "give --resources" in warning and warning.endswith(": Crew, Sand.")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("id,duration,predecessors\n1,1\n2,1\n3,1,1.2", 'may be the list "1,2"'),
        ("id;duration;predecessors\n1;1\n10;1\n3;1;1,1", "may have lost a final 0"),
        ("id;duration;predecessors\n1;1\n2;1\n1,2;1\n3;1;1,2", "is an id, and also a list"),
        ("id,duration,name\nA,1,Dig\nB,1,Fill, tamp", "put quotes around"),
        ("id,duration,predecessors,notes\nA,1,,\nB,1,,\nC,1,A,B,", "a further predecessor"),
        ("id,duration\n1.1,1\n1.2,1\n1.1,1", "if 1.10 lost its 0"),
        ("id,duration\nA,1\nB,2\nC,3\nD,4\n,10", "looks like a total"),
        ("id,duration,earliest start\nA,1,2027-03-01", "a date needs a start date"),
        ("id,name\nA,Dig", 'no column "duration"'),
        ("id,duration", "no activities"),
    ],
)
def test_what_would_otherwise_be_misread(tmp_path, table, message):
    assert message in fault(read_csv, tmp_path, table, None)


@pytest.mark.parametrize(
    ("text", "links"),
    [
        ("12SS+2", [Link("12", "SS", 2)]),
        ("B FS+3; 12 ff-1", [Link("B", "FS", 3), Link("12", "FF", -1)]),
        ("B SF", [Link("B", "SF")]),
        ("B+2", [Link("B", "FS", 2)]),
        ("B 12", [Link("B"), Link("12")]),
        ("BOSS", [Link("BOSS")]),
        ("BOSSFS-2 days", [Link("BOSS", "FS", -2)]),
        ("7", [Link("007")]),
        ("1.2", [Link("1.2")]),
        ("x, y", [Link("x, y")]),
        ('B, ""x, y"" SS', [Link("B"), Link("x, y", "SS")]),
    ],
)
def test_links(tmp_path, text, links):
    table = f'id,duration,predecessors\n12,1\nB,1\nBOSS,1\n007,1\n1.2,1\n"x, y",1\nZ,1,"{text}"'
    assert list(read_csv(tmp_path, table, None).activity("Z").predecessors) == links


def test_periods_may_be_weeks_unless_there_is_a_calendar(tmp_path):
    table = "id,duration (weeks)\nA,2 weeks"
    assert read_csv(tmp_path, table, None).activity("A").modes[0].duration == 2
    assert read_csv(tmp_path, table, None, start_date=MONDAY).activity("A").modes[0].duration == 10


def test_an_empty_capacity_is_unlimited(tmp_path):
    crew = read_csv(tmp_path, resources=edited(RESOURCES, ",3,", ",,")).resource("Crew")
    assert (crew.capacity, crew.unit_cost) == (None, Decimal(210))


def test_windows_and_availability_as_dates(tmp_path):
    table = "id,duration,earliest start,latest finish,Crew\nA,1,06/03/2027,15/03/2027,1"
    spans = "resource,from,to,capacity\ncrew,2027-03-04,2027-03-07,1\nCrew,2027-03-13,2027-03-14,0"
    project = read_csv(tmp_path, table, RESOURCES, spans, start_date=MONDAY, holidays="2027-03-02")
    assert (project.activity("A").earliest_start, project.activity("A").latest_finish) == (4, 10)
    assert project.resource("Crew").availability == (Availability(2, 3, 1),)


@pytest.mark.parametrize(
    ("cell", "message"),
    [("04/05/2027", "ambiguous"), ("46500", "lost its format"), ("2026-05-04", "before the start")],
)
def test_doubtful_windows(tmp_path, cell, message):
    table = f"id,duration,latest finish\nA,1,{cell}"
    assert message in fault(read_csv, tmp_path, table, None, start_date=MONDAY)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("Crew,1,5,1\nCrew,5,6,2", "row 3, column B (from): this overlaps row 2"),
        ("Sand,1,5,1", "Sand is nonrenewable"),
        ("Crew,5,1,1", "ends at 1, before it begins at 5"),
        ("Crew,1,5,", "(capacity): the cell is empty"),
    ],
)
def test_availability_faults(tmp_path, lines, message):
    assert message in fault(read_csv, tmp_path, availability=f"resource,from,to,capacity\n{lines}")


def named(*names):
    return "id;name;duration\n" + "".join(f"{i};{name};1\n" for i, name in enumerate(names))


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Béton, 12 m³", "Façade à l’est – £5"]),
        ("cp1252", ["Fundação", "Instalações"]),
        ("cp1250", ["Ściany", "Płyta"]),
        ("cp1250", ["Střecha", "Základy"]),
        ("cp1251", ["Крыша", "Стены и двери"]),
        ("gbk", ["屋顶", "门窗安装"]),
        ("cp950", ["屋頂", "門窗安裝工程"]),
        ("cp932", ["屋根", "壁の工事"]),
        ("mac_roman", ["Türen", "Wände"]),
        ("cp850", ["Türen", "Wände"]),
    ],
)
def test_code_pages(tmp_path, encoding, names):
    project = read_csv(tmp_path, named(*names).encode(encoding), None)
    assert [activity.name for activity in project.activities] == names


def test_an_ambiguous_code_page_must_be_named(tmp_path):
    data = named("Règle").encode("cp1252")
    assert '"Règle" in cp1252 or "Rčgle" in cp1250' in fault(read_csv, tmp_path, data, None)
    assert read_csv(tmp_path, data, None, encoding="cp1250").activity("0").name == "Rčgle"
    assert "not a known text encoding" in fault(read_csv, tmp_path, data, None, encoding="hex")


def test_the_depot_reads_the_same_however_it_is_saved(shared, tmp_path):
    clean, saved = (shared / "plans" / name for name in ("depot", "depot-as-saved"))
    depot = read(clean / "activities.csv", resources=clean / "resources.csv")
    assert read(saved / "activities.csv", resources=saved / "resources.csv") == depot
    book = workbook(**{path.stem: path.read_text() for path in clean.iterdir()})
    assert read_book(tmp_path, book) == replace(depot, name="shed")
