from datetime import datetime
from fractions import Fraction

from deap_vega.model import Activity, Calendar, Mode, Phase, Progress, Project
from deap_vega.report.gantt_rows import gantt_rows
from deap_vega.report.plan import Plan
from tests.report.plans import MONDAY, day, levelled, workshop


def marks(project):
    """Each row's marks, with their times as the day of the month and the hour."""
    plan = Plan(levelled(project))

    def when(time, end):
        moment = (project.clock.finish_time if end else project.clock.start_time)(Fraction(time))
        return f"{moment.day}. {moment.hour}h"

    return {
        row.part.id: [f"{m.kind} {when(m.start, False)} {when(m.finish, True)}" for m in row.marks]
        for row in gantt_rows(plan)
    }


def test_rows_keep_the_planners_order_and_an_empty_phase_has_none():
    inside = {"Z": None, "B": "Inner", "A": "Outer", "Y": None, "C": "Late", "D": "Outer"}
    activities = [Activity(id, [Mode(1)], phase=phase) for id, phase in inside.items()]
    phases = [Phase("Empty"), Phase("Outer"), Phase("Inner", parent="Outer"), Phase("Late")]
    rows = gantt_rows(Plan(levelled(Project(activities, phases=phases))))
    assert " ".join("-" * row.depth + row.part.id for row in rows) == (
        "Z Outer -Inner --B -A -D Y Late -C"
    )


def test_progress_shadows_pauses_and_due_dates_stand_at_their_times():
    found = marks(workshop())
    assert found["A"] == ["done 1. 0h 3. 0h"]
    assert found["B"] == ["done 3. 0h 4. 8h", "bar 4. 8h 5. 17h"]
    assert found["G"] == ["before 5. 8h 10. 17h", "bar 9. 8h 16. 17h", "pause 11. 0h 13. 0h"]
    assert found["H"][-1] == "missed 17. 0h 17. 0h"
    assert found["P4"][:2] == ["before 9. 8h 22. 17h", "phase 18. 8h 25. 17h"]
    assert found["P4"][2].startswith("driving-phase 18. 8h")


def test_work_that_resumes_after_the_status_date_pauses_until_then():
    progress = Progress(day(0), remaining=1, resume=datetime(2027, 3, 4, 8))
    activity = Activity("A", [Mode(3)], progress=progress, due=day(3))
    found = marks(Project([activity], calendar=Calendar(MONDAY), status_date=day(1)))
    assert found["A"][:3] == ["done 1. 8h 2. 17h", "pause 3. 8h 3. 17h", "driving 4. 8h 4. 17h"]
    assert found["A"][3].startswith("due")
