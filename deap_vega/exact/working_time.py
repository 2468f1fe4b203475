"""Calendars in a CP-SAT model: the work done by a time, as a piecewise linear function."""

from ortools.sat.python import cp_model

from deap_vega.problem.ticks import TickCalendar

_MOST_PIECES = 200_000  # over all uses in one model; beyond this CP-SAT gets nowhere


class TooLarge(Exception):
    """The model cannot hold this project, so it says nothing about it."""


class WorkingTime:
    """For times up to `latest`, and on to the end of any pause that `latest` falls in."""

    def __init__(self, model: cp_model.CpModel, calendars: list[TickCalendar], latest: int) -> None:
        self._model, self._calendars = model, calendars
        self.top = max(own.start_of(own.worked(latest)) for own in calendars)
        self._shifts: dict[int, list[tuple[int, int]]] = {}
        self._worked: dict[tuple[int, int, int], cp_model.IntVar] = {}
        self._pieces = 0

    def worked(self, calendar: int, time: cp_model.IntVar, shift: int = 0) -> cp_model.LinearExpr:
        """What a calendar has worked by `time + shift`, for a shift of 0 or 1."""
        if not calendar:
            return time + shift
        if (key := (calendar, time.index, shift)) not in self._worked:
            self._worked[key] = self._piecewise(calendar, time + shift)
        return self._worked[key]

    def working(self, calendar: int) -> cp_model.Domain:
        """The ticks in which a calendar works."""
        return cp_model.Domain.from_intervals([[b, e - 1] for b, e in self._of(calendar) if b < e])

    def _piecewise(self, calendar: int, time: cp_model.LinearExpr) -> cp_model.IntVar:
        model, own, shifts = self._model, self._calendars[calendar], self._of(calendar)
        self._pieces += len(shifts)
        if self._pieces > _MOST_PIECES:
            raise TooLarge
        index = model.new_int_var(0, len(shifts) - 1, "")

        def entry(values: list[int]) -> cp_model.IntVar:
            variable = model.new_int_var(min(values), max(values), "")
            model.add_element(index, values, variable)
            return variable

        begins = [begin for begin, _ in shifts]
        model.add(time >= entry(begins))
        model.add(time < entry([*begins[1:], self.top + 2]))
        paused = entry([begin - own.worked(begin) for begin in begins])
        work = model.new_int_var(0, self.top + 1, "")
        model.add_min_equality(work, [time - paused, entry([own.worked(e) for _, e in shifts])])
        return work

    def _of(self, calendar: int) -> list[tuple[int, int]]:
        """Its shifts, after an empty one at time 0."""
        if calendar not in self._shifts:
            shifts = self._shifts[calendar] = [(0, 0)]
            for shift in self._calendars[calendar].shifts_until(self.top + 1):
                shifts.append(shift)
                if len(shifts) > _MOST_PIECES:
                    raise TooLarge
        return self._shifts[calendar]
