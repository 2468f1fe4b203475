from types import SimpleNamespace

import IPython
import pytest
from IPython.core.formatters import DisplayFormatter

from deap_vega.report.figures.gantt import plot_gantt
from deap_vega.report.pages.notebook import register
from tests.report.samples import (
    kitchen,
    kitchen_curve,
    named,
    random_project,
    solved,
    without_schedule,
)


@pytest.fixture
def display(monkeypatch):
    shell = SimpleNamespace(display_formatter=DisplayFormatter())
    monkeypatch.setattr(IPython, "get_ipython", lambda: shell)
    register()
    return lambda value: shell.display_formatter.format(value)[0]


@pytest.mark.parametrize(
    ("value", "cell"),
    [
        (kitchen(), "push fit"),
        (kitchen(), "1 in 12 to 14"),
        (solved(kitchen()), "30 Mar 2027"),
        (solved(kitchen()).schedule, "two fitters"),
        (kitchen_curve(), "573.79"),
        (named("<b>x</b>"), "&lt;b&gt;x&lt;/b&gt;"),
    ],
)
def test_the_model_shows_as_tables(value, cell, display):
    assert f">{cell}</td>" in display(value)["text/html"]


def test_a_result_without_a_schedule_shows_its_reason(display):
    assert "need 52" in display(without_schedule())["text/html"]


def test_a_long_table_is_cut(display):
    assert "and 30 more rows" in display(random_project(0, 130))["text/html"]


def test_a_figure_shows_without_pyplot(display):
    assert "image/png" in display(plot_gantt(named("A")))


def test_registering_starts_no_shell():
    register()
    assert IPython.get_ipython() is None
