"""Short ways to read a table, and to say what came of it."""

from deap_vega.analysis.critical_path import earliest_spans
from deap_vega.analysis.warnings import remarks
from tests.formats.samples import read_book, read_csv, workbook


def table(folder, text, resources=None, **options):
    """From lines that `|` divides, so that a small table fits into a test's parameters."""
    return read_csv(
        folder, text.replace("|", "\n"), resources and resources.replace("|", "\n"), **options
    )


def book(folder, sheets, **options):
    lines = {n: s.replace("|", "\n") if isinstance(s, str) else s for n, s in sheets.items()}
    return read_book(folder, workbook(**{"activities": None, "resources": None} | lines), **options)


def links(project):
    parts = (*project.phases, *project.activities)
    return {p.id: ", ".join(map(str, p.predecessors)) for p in parts if p.predecessors}


def durations(project):
    return [activity.modes[0].duration for activity in project.activities]


def demands(project):
    return [dict(activity.modes[0].demands) for activity in project.activities]


def options(project, id):
    return [(mode.duration, project.mode_cost(mode)) for mode in project.activity(id).modes]


def outline(project):
    """What lies in a phase, by id."""
    inner = {p.id: p.parent for p in project.phases} | {a.id: a.phase for a in project.activities}
    return {id: outer for id, outer in inner.items() if outer}


def makespan(project):
    return max(span.finish for span in earliest_spans(project).values())


def warned(project):
    """Its warnings in one text, but for the one that small samples with no links all get."""
    return " ".join(w for w in remarks(project).warnings if not w.startswith("No links"))
