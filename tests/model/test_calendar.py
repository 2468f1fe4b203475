from datetime import date, timedelta

from hypothesis import given
from hypothesis import strategies as st

from deap_vega.model import Calendar
from tests.formats.samples import MONDAY, fault

days = st.dates(date(2027, 2, 20), date(2027, 4, 10))


@given(days, st.sets(st.integers(0, 6), min_size=1), st.sets(days), days)
def test_equals_counting_day_by_day(start, week, holidays, day):
    calendar = Calendar(start, week, holidays)
    every = (start + timedelta(n) for n in range(200))
    working = [d for d in every if d.weekday() in week and d not in holidays]
    assert [calendar.day(period) for period in range(15)] == working[:15]
    assert calendar.start_period(day) == sum(d < day for d in working)
    assert calendar.finish_period(day) == sum(d <= day for d in working)


def test_work_ends_on_its_last_day_and_a_milestone_on_the_day_that_it_closes():
    calendar, friday = Calendar(MONDAY), date(2027, 3, 5)
    assert calendar.dates(0, 5) == (MONDAY, friday)
    assert calendar.dates(5, 5) == (friday, friday)
    assert calendar.dates(0, 0) == (MONDAY, MONDAY)


def test_a_period_past_the_last_date():
    assert "beyond the year 9999" in fault(Calendar(MONDAY).day, 10**8)
