from datetime import date

import pytest

from deap_vega.formats.dates import day_order, parse_date, parse_holidays, parse_working_days
from tests.formats.samples import fault


@pytest.mark.parametrize(
    "text",
    [
        *("2027-03-15", "2027/3/15", "2027年3月15日", "15.03.2027", "15.3.27", "15/03/2027"),
        *("3/15/2027", "15 March 2027", "15-Mar-27", "March 15th, 2027", "Mon 3/15/27 8:00 AM"),
        *("2027-03-15T00:00:00", " ２０２７-03-15 ", "Mo 15.03.27", "15 de marzo de 2027"),
        *("15. März 2027 08:00", "lun. 15/03/27", "15 Março 2027", "2027 March 15 7:00 PM"),
        *("Mon Mar 15 '27", "2027年3月15日 8:00", "15 mars 2027", "Seg 15/03/27"),
    ],
)
def test_spellings_of_one_day(text):
    assert parse_date(text) == date(2027, 3, 15)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("03/04/2027", "ambiguous: 4 March 2027 or 3 April 2027"),
        ("27/03/15", "ambiguous"),
        ("2027-02-30", "not a day of the calendar"),
        ("15 Marble 2027", "not a day of the calendar"),
        ("soon", "not a date"),
        ("46447", "not a date"),
    ],
)
def test_doubtful_dates_are_refused(text, message):
    assert message in fault(parse_date, text)


def test_another_date_can_settle_the_order():
    assert parse_date("03/04/2027", day_order(["25/12/2027"])) == date(2027, 4, 3)
    assert parse_date("03/04/2027", day_order(["12/25/2027"])) == date(2027, 3, 4)
    assert day_order(["25/12/2027", "12/25/2027"]) is None


def test_holidays_are_lists_and_ranges():
    days = parse_holidays("May 3, 2027; 2027-12-30 to 2028-01-01,31.05.2027")
    expected = ["2027-05-03", "2027-12-30", "2027-12-31", "2028-01-01", "2027-05-31"]
    assert [str(day) for day in days] == expected


@pytest.mark.parametrize("text", ["2027-05-03, Easter", "2027-05-03 to 2027-05-01", "12027-05-03"])
def test_no_part_of_a_holiday_list_is_dropped(text):
    assert fault(parse_holidays, text)


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("Mon-Fri", [0, 1, 2, 3, 4]),
        ("monday to Wednesday, SAT", [0, 1, 2, 5]),
        ("Sun – Thu", [6, 0, 1, 2, 3]),
        ("Tue; Thurs", [1, 3]),
    ],
)
def test_working_days(text, days):
    assert parse_working_days(text) == days


@pytest.mark.parametrize("text", ["1-5", "5", "T", "", "Mon-"])
def test_working_days_must_be_named(text):
    assert "does not name days" in fault(parse_working_days, text)
