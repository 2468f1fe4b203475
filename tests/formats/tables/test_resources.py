from datetime import date

import pytest

from tests.formats.samples import MONDAY, fault
from tests.formats.tables.plans import book, demands, makespan, options, table, warned

POOL = "Name,Type,Max Units,Std. Rate,Cost/Use|Joiner,Work,200%,$25.00/h,10|Helper,Work,1,100,0"


@pytest.mark.parametrize(
    "cell",
    [
        *(
            "Joiner[200%],Helper",
            "joiner[2]; helper[100%]",
            "Joiner (2), Helper",
            "Joiner x2\nHelper",
        ),
        *(
            "2 Joiners, 1 Helper",
            "Joiner:2, Helper",
            "Joiner[2.00 #5];Helper",
            "Joiner[48h],Helper",
        ),
    ],
)
def test_spellings(tmp_path, cell):
    project = table(tmp_path, f'id,duration,Resource Names|A,3,"{cell}"', POOL)
    assert (demands(project), warned(project)) == ([{"Joiner": 2, "Helper": 1}], "")
    assert options(project, "A") == [(3, 2 * 24 * 25 + 2 * 10 + 3 * 100)]


def test_without_a_resources_table(tmp_path):
    cells = [
        "Joiner[50%],Crane[300%]",
        "Sand[5 m³],Fuel[2 l/day],Travel[$80.00]",
        "Smith, Jo; Crane",
    ]
    project = table(
        tmp_path, "id,duration,resources|" + "|".join(f'{i},3,"{c}"' for i, c in enumerate(cells))
    )
    assert {r.name: (r.capacity, r.renewable) for r in project.resources} == {
        "Joiner": (1, True),
        "Crane": (3, True),
        "Smith, Jo": (1, True),
        **dict.fromkeys(("Sand", "Fuel", "Travel"), (None, False)),
    }
    assert demands(project)[1] == {"Sand": 5, "Fuel": 6, "Travel": 80}
    assert (options(project, "1"), warned(project)) == ([(3, 80)], "")


def test_a_name_that_the_resources_table_lacks(tmp_path):
    project = table(tmp_path, "id,duration,resources|A,1,Joyner;Helper;Joiner", POOL)
    assert "not in the resources table, and have no price: Joyner" in warned(project)


def test_an_assignment_above_the_capacity_takes_all_of_it(tmp_path):
    project = table(tmp_path, "id,duration,resources|A,1,Helper[200%];Joiner", POOL)
    assert [resource.strict for resource in project.resources] == [True, False]


def test_those_in_charge_are_no_resources_beside_columns_of_demands(tmp_path):
    project = table(tmp_path, "id,duration,Joiner,Helper,Assigned To|A,1,2,1,Site office", POOL)
    assert demands(project) == [{"Joiner": 2, "Helper": 1}]
    assert "names no resource of the resources table: Assigned To" in warned(project)


def test_a_sheet_of_assignments_follows_the_order_of_repeated_names(tmp_path):
    project = book(
        tmp_path,
        {
            "Task_Table1": "ID,Name,Duration|1,Sand,2 days|2,Paint,1 day|3,Sand,4 days",
            "Assignment_Table1": "Task Name,Resource Name,Work,Units|Sand,Joiner,8h,50%|"
            "Paint,Helper,4h,100%|Sand,Helper,16h,",
            "Resource_Table1": POOL,
        },
    )
    assert demands(project) == [{"Joiner": 0.5}, {"Helper": 1}, {"Helper": 0.5}]
    assert options(project, "2") == [(1, 50)]  # only the work is paid for
    assert "matched in their order: Sand" in warned(project)


@pytest.mark.parametrize(
    ("title", "cell", "price"),
    [
        ("rate", "200", 200),
        ("Hourly Rate", "25", 200),
        ("unit cost (per hour)", "25", 200),
        ("rate", "1000/wk", 200),
        ("Std. Rate", '"25,00 €/Std."', 200),
        ("unit cost", "0.0125", 0.0125),
    ],
)
def test_rates(tmp_path, title, cell, price):
    project = table(tmp_path, "id,duration,Crew|A,1,1", f"name,{title}|Crew,{cell}")
    assert float(project.resources[0].unit_cost) == price


@pytest.mark.parametrize(
    ("title", "cost", "expected", "warning"),
    [
        ("Fixed Cost", 50, 350, ""),
        ("Total Cost", 350, 350, ""),
        ("Cost", 300, 300, ""),
        ("Cost", 50, 350, "taken to come on top"),
        ("Total Cost", 50, 300, "is below what"),
        ("Cost per day", 10, 330, ""),
        ("fixed cost (k€)", 2, 2300, ""),
    ],
)
def test_a_cost_is_never_counted_twice_in_silence(tmp_path, title, cost, expected, warning):
    project = table(
        tmp_path, f"id,duration,resources,{title}|A,3,Helper,{cost}", "name,rate|Helper,100"
    )
    assert options(project, "A") == [(3, expected)]
    assert warning in warned(project) and bool(warning) == bool(warned(project))


@pytest.mark.parametrize(
    ("columns", "cells", "finish"),
    [
        ("days off", '"1, 3 to 4"', 8),
        ("days off", '"2027-03-02, March 4, 2027 to March 5, 2027"', 8),
        ("working days", "Mon-Wed", 7),
        ("working days,days off", '"Mon, Wed, Fri",2027-03-03', 10),
    ],
)
def test_work_pauses_while_its_resource_is_off(tmp_path, columns, cells, finish):
    project = table(
        tmp_path, "id,duration,Mason|A,5,1", f"name,{columns}|Mason,{cells}", start_date=MONDAY
    )
    assert makespan(project) == finish


def test_calendars_and_holidays_on_sheets_of_their_own(tmp_path):
    project = book(
        tmp_path,
        {
            "activities": "id,duration,calendar|A,6,Six days|B,1,Standard",
            "calendars": "calendar,days,hours|Six days,Mon-Sat,7:00-15:00|,2027-03-02,off",
            "Holidays": [["Holiday", "From", "To"], ["Fair", date(2027, 3, 8), date(2027, 3, 9)]],
        },
        start_date=MONDAY,
    )
    own = project.activity("A").calendar
    assert (own.working_days, own.holidays) == ((0, 1, 2, 3, 4, 5), (date(2027, 3, 2),))
    assert project.calendar.holidays == (date(2027, 3, 8), date(2027, 3, 9))


def test_a_calendar_whose_row_is_like_a_header(tmp_path):
    sheets = {
        "activities": "id,duration,calendar|A,1,Calendar",
        "calendars": "calendar,days,hours|Calendar,Mon",
    }
    assert book(tmp_path, sheets, start_date=MONDAY).activities[0].calendar.working_days == (0,)


@pytest.mark.parametrize(
    ("resources", "message"),
    [
        ("name,working days|Mason,Mon-Wed", "needs a start date"),
        ("name,days off|Mason,6 to 5", "must run forwards"),
        ("name,days off|Mason,Easter", "is not a date"),
        ("name,rate|Mason,5/load", "not an amount of money"),
    ],
)
def test_faults(tmp_path, resources, message):
    assert message in fault(table, tmp_path, "id,duration,Mason|A,5,1", resources)


@pytest.mark.parametrize(
    ("rows", "resources", "warning"),
    [
        ("A,3,Joiner|A,3,Helper", None, "list them in one cell: A"),
        ("A,3,Joiner|A,5,Helper", None, ""),
        ("A,3,Joiner|B,1,Joiner & Helper", None, "spell each one way): Joiner & Helper"),
        ("A,3,2 Joiners|B,1,Joiner", None, "spell each one way): Joiners"),
        ("A,3,Joiner|B,1,M&E", None, ""),
        ("A,3,Joiner", "name,Max Units (%)|Joiner,200", "written like 50%: Max Units (%)"),
        ("A,3,Joiner", "name,Max Units (%)|Joiner,2", ""),
        ("A,3,Joiner", "name,Rate,Unit|Joiner,25,per hour", "--column 'Rate=unit cost (hours)'"),
        ("A,3,Joiner", "name,Rate,Unit|Joiner,25/h,hour", ""),
        ("A,3,Joiner", "name,Rate,Unit|Joiner,200,day", ""),
    ],
)
def test_what_may_be_meant_otherwise_is_said(tmp_path, rows, resources, warning):
    found = warned(table(tmp_path, f"id,duration,resource|{rows}", resources))
    assert warning in found and bool(warning) == bool(found)


def test_the_flag_for_a_rates_unit(tmp_path):
    pool, columns = "name,Rate,Unit|Joiner,25,hour", {"Rate": "unit cost (hours)"}
    project = table(tmp_path, "id,duration,resource|A,1,Joiner", pool, columns=columns)
    assert (options(project, "A"), warned(project)) == ([(1, 200)], "")


def test_one_resources_units_are_not_given_to_another(tmp_path):
    text = "id,duration,Resource,Units,Resource,Units|A,4,Joiner,2,Helper,3"
    assert 'column D is "units" too' in fault(table, tmp_path, text)
    text = 'id,duration,Resources,Units|A,4,"Joiner,Helper","2,3"'
    assert "read as one decimal" in warned(table(tmp_path, text))


def test_work_that_has_nobody_yet_shares_no_resource(tmp_path):
    project = table(tmp_path, "id,duration,Assigned To|A,1,TBD|B,1,Unassigned|C,1,Joiner")
    assert demands(project) == [{}, {}, {"Joiner": 1}]
    assert project.unused == ("assignments to nobody: TBD, Unassigned",)
