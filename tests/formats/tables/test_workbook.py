from dataclasses import replace
from datetime import date, datetime

import pytest
from openpyxl.utils.datetime import MAC_EPOCH

from deap_vega.formats import read
from deap_vega.model import Calendar, Link
from tests.formats.samples import (
    ACTIVITIES,
    MONDAY,
    SHED,
    edited,
    fault,
    parts_of,
    read_book,
    rows,
    save,
    save_parts,
    workbook,
)

SHEET = "xl/worksheets/sheet1.xml"
DATED = replace(
    SHED,
    calendar=Calendar(MONDAY, range(6), [date(2027, 3, 3), date(2027, 3, 26)]),
    deadline=11,
    period_cost=900,
)


def with_cell(**cells):
    book = workbook()
    for place, value in cells.items():
        book["activities"][place] = value
    return book


def read_patched(folder, book, old, new):
    parts = parts_of(book)
    parts[SHEET] = edited(parts[SHEET], old, new)
    return read(save_parts(folder / "shed.xlsx", parts))


def test_clean(tmp_path):
    assert read_book(tmp_path, workbook()) == SHED


def test_sheet_names_are_loose_and_other_sheets_are_passed_over(tmp_path):
    book = workbook(activities=None, Cover=[["Shed", 2027]], TASKS=ACTIVITIES, availability=[])
    assert read_book(tmp_path, book) == SHED


def test_a_lone_sheet_needs_no_name(tmp_path):
    book = workbook(activities=None, resources=None, Sheet1="id,duration\n1,3")
    assert read_book(tmp_path, book).activity("1").modes[0].duration == 3


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"availabilty": "who,when\nCrew,1"}, 'name it "availability"'),
        ({"Setup": "deadline,20\nperiod cost,5"}, 'name it "project"'),
        ({"Links": "a,b\nA,B"}, "looks like the links sheet"),
        ({"project": [["penalty", 20]]}, 'unknown, and not used: "penalty"'),
    ],
)
def test_a_sheet_that_seems_to_matter_is_noticed(tmp_path, sheets, message):
    (warning,) = read_book(tmp_path, workbook(**sheets)).warnings
    assert message in warning


def test_a_workbook_without_activities(tmp_path):
    found = fault(read_book, tmp_path, workbook(activities=None))
    assert 'no sheet "activities" (there are: resources)' in found


def test_merged_cells(tmp_path):
    header, *body = rows(ACTIVITIES)
    lines = [["Shed"], [*header[:6], "Demand"], header, body[0], body[1], ["Part two"], *body[2:]]
    book = workbook(activities=lines)
    ranges = ["A1:H1", "G2:H2", *(f"{c}2:{c}3" for c in "ABCDEF"), "A4:A5", "B4:B5", "A6:H6"]
    for cells in ranges:
        book["activities"].merge_cells(cells)
    assert read_book(tmp_path, book) == SHED


def test_a_demand_merged_down_counts_for_each_mode(tmp_path):
    book = workbook()
    book["activities"].merge_cells("G2:G3")
    assert read_book(tmp_path, book).activity("A").modes[1].demands == {"Crew": 2}


def test_a_demand_merged_across_is_refused(tmp_path):
    book = workbook()
    book["activities"].merge_cells("G2:H2")
    assert "row 2, column G (Crew): the cell is merged across" in fault(read_book, tmp_path, book)


def test_ids_that_became_numbers(tmp_path):
    lines = [["id", "duration", "predecessors"], [1.0, 1], [7, 1, 1.0], [2.5, 1, "1,007SS"]]
    book = workbook(activities=lines)
    book["activities"]["A3"].number_format = "000"
    project = read_book(tmp_path, book)
    assert project.activity("2.5").predecessors == (Link("1"), Link("007", "SS"))


@pytest.mark.parametrize(
    ("ids", "listed"), [([1, 2], "1,2"), ([1, 20], "1,20"), ([1, 2, 1.2], "1,2")]
)
def test_a_list_that_became_a_number(tmp_path, ids, listed):
    lines = [["id", "duration", "predecessors"], *([id, 1] for id in ids), [9, 1, 1.2]]
    assert f'1.2 may be the list "{listed}"' in fault(
        read_book, tmp_path, workbook(activities=lines)
    )


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"E2": "=2+2"}, "sheet activities, row 2, column E (duration): the formula has no stored"),
        ({"G2": "#REF!"}, "(Crew): the cell holds the error #REF!"),
        ({"C4": datetime(2027, 2, 1)}, "the spreadsheet made this the date 2027-02-01"),
        ({"E2": datetime(1900, 1, 4)}, "the number 4 is formatted as a date"),
        ({"E2": True}, '"TRUE" is not a length of time'),
    ],
)
def test_cell_faults(tmp_path, cells, message):
    assert message in fault(read_book, tmp_path, with_cell(**cells))


def test_a_broken_formula_in_a_note_is_harmless(tmp_path):
    assert read_book(tmp_path, with_cell(I1="Notes", I2="=1/0")) == SHED


def test_a_stored_formula_value_is_used_as_the_user_sees_it(tmp_path):
    stored = b"</f><v>3.9999999999999996</v>"
    assert read_patched(tmp_path, with_cell(E2="=2+2"), b"</f><v />", stored) == SHED


def test_a_placeholder_zero_is_no_stored_value(tmp_path):
    found = fault(read_patched, tmp_path, with_cell(E2="=2+2"), b"</f><v />", b"</f><v>0</v>")
    assert "no stored value" in found


def test_a_wrong_stated_size_drops_no_row(tmp_path):
    assert read_patched(tmp_path, workbook(), b'ref="A1:H5"', b'ref="A1:B2"') == SHED


def test_shared_and_rich_text_as_excel_saves_it(tmp_path):
    parts = parts_of(workbook())
    inline = b't="inlineStr"><is><t>Slab</t></is>'
    parts[SHEET] = edited(parts[SHEET], inline, b't="s"><v>1</v>')
    parts["xl/strings.xml"] = (
        b"<sst><si><t/></si><si><r><t>Sl</t></r><r><t>_x0061_b</t></r><rPh><t>x</t></rPh></si></sst>"
    )
    link = b'<Relationship Id="s" Type="x/sharedStrings" Target="strings.xml"/></Relationships>'
    relations = "xl/_rels/workbook.xml.rels"
    parts[relations] = edited(parts[relations], b"</Relationships>", link)
    assert read(save_parts(tmp_path / "shed.XLSX", parts)) == SHED


@pytest.mark.parametrize(
    "lines",
    [
        [
            ["Settings of the shed"],
            ["Client", "Acme"],
            ["Start Date:", MONDAY, "first day on site"],
            ["Working days", "Mon-Sat"],
            ["Holidays", date(2027, 3, 3), "Town fair"],
            [None, "26/03/2027"],
            ["Deadline", date(2027, 3, 13)],
            ["Overhead per day", "€ 900,00"],
        ],
        [
            ["start date", "working days", "holidays", "deadline", "period cost"],
            ["2027-03-01", "Mon-Sat", "2027-03-03", 11, 900],
            [None, None, date(2027, 3, 26)],
        ],
        [
            ["Name", "Value"],
            ["start date", "1 March 2027"],
            ["working days", "Mon", "Tue", "Wed-Sat"],
            ["holidays", "2027-03-03, 2027-03-26"],
            ["deadline", "11 days"],
            ["period cost", 900],
        ],
    ],
    ids=["beside", "below", "text"],
)
def test_project_sheet(tmp_path, lines):
    assert read_book(tmp_path, workbook(project=lines)) == DATED


def test_dates_counted_from_1904(tmp_path):
    book = workbook(project=[["start date", MONDAY]])
    book.epoch = MAC_EPOCH
    assert read_book(tmp_path, book).calendar.start == MONDAY


def test_given_settings_replace_the_sheets_before_dates_are_placed(tmp_path):
    book = workbook(project=[["start date", MONDAY], ["deadline", date(2027, 3, 12)]])
    assert read_book(tmp_path, book).deadline == 10
    assert read_book(tmp_path, book, start_date="2027-03-08", working_days=[0, 1]).deadline == 2


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (
            [["start date", "03/04/2027"], ["deadline", date(2027, 9, 1)]],
            'sheet project, row 1, column B (start date): "03/04/2027" is ambiguous',
        ),
        ([["start date", MONDAY], ["holidays", "2027-01-01 to 2027-12-31," * 60]], "the limit"),
        ([["dedline", 20]], 'did you mean "deadline"'),
        ([["deadline: 20"]], "in the next cell"),
        ([["deadline", 20], ["deadline", 30]], "already has a value"),
        ([["deadline", MONDAY]], "a date needs a start date"),
        ([["holidays", MONDAY]], "need a start date"),
        ([["start date", MONDAY], ["holidays", MONDAY], [None, "Easter"]], "is not a date"),
        ([["start date", MONDAY], ["working days", 5]], "does not name days"),
    ],
)
def test_project_sheet_faults(tmp_path, lines, message):
    assert message in fault(read_book, tmp_path, workbook(project=lines))


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("a.xlsx", b"id,duration", "no .xlsx workbook"),
        ("a.xlsx", b"\xd0\xcf\x11\xe0....", "has a password"),
        ("a.csv", b"PK\x03\x04....", "a workbook, not CSV"),
        ("a.xls", b"x", "no .xls workbook"),
        ("a.ods", b"x", "no .ods workbook"),
        ("a.xlsb", b"x", "save it as .xlsx"),
        ("a.doc", b"x", "the file type is unknown"),
        ("a.json", b"", "the file is empty"),
    ],
)
def test_the_wrong_kind_of_file(tmp_path, name, data, message):
    assert message in fault(read, save(tmp_path / name, data))


def test_a_missing_file_or_a_folder(tmp_path):
    assert "No such file" in fault(read, tmp_path / "a.xlsx")
    assert "a folder" in fault(read, tmp_path)


def test_a_macro_sheet_with_no_part(tmp_path):
    parts = parts_of(workbook())
    macro = b'<sheet name="Module1" sheetId="9" state="veryHidden" r:id=""/></sheets>'
    parts["xl/workbook.xml"] = edited(parts["xl/workbook.xml"], b"</sheets>", macro)
    assert read(save_parts(tmp_path / "shed.xlsx", parts)) == SHED


def test_an_inline_string_that_is_stored_as_a_value_too(tmp_path):
    inline = b"<is><t>duration</t></is>"
    assert read_patched(tmp_path, workbook(), inline, b"<v>duration</v>" + inline) == SHED
