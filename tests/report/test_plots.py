from dataclasses import replace

import pytest
from matplotlib.figure import Figure

from deap_vega.model import Activity, InputError, Mode, Phase, Project, Resource
from deap_vega.report.figures import style
from deap_vega.report.figures.convergence import plot_convergence
from deap_vega.report.figures.gantt import plot_gantt
from deap_vega.report.figures.resources import plot_resources
from deap_vega.report.figures.tradeoff import plot_tradeoff
from tests.report.plans import levelled, workshop
from tests.report.samples import (
    kitchen,
    kitchen_curve,
    named,
    random_project,
    searched,
    solved,
    without_schedule,
)

pytestmark = pytest.mark.filterwarnings("error")


def labelled(figure):
    handles, labels = figure.axes[0].get_legend_handles_labels()
    return dict(zip(labels, handles, strict=True))


def test_the_plots_draw_into_axes_that_are_given():
    figure, result = Figure(), searched(solved(kitchen()))
    *axes, last = figure.subplots(4)
    for plot, ax in zip((plot_gantt, plot_resources, plot_convergence), axes, strict=True):
        assert plot(result, ax) is figure and ax.has_data()
    assert plot_tradeoff(kitchen_curve(), last) is figure and last.has_data()


def test_the_gantt_chart_shows_drivers_milestones_and_the_deadline():
    parts = labelled(plot_gantt(solved(kitchen())))
    spans = [tuple(bar.get_extents().intervalx) for bar in parts["drives the finish"].get_paths()]
    assert spans == [(15, 18), (18, 21)]
    assert list(parts["milestone"].get_xdata()) == [10]
    assert parts["deadline"].get_xdata()[0] == 24


def test_a_large_gantt_chart_says_that_it_names_only_some():
    ax = plot_gantt(solved(random_project(0, 160))).axes[0]
    assert len(ax.texts) == 40 and "one activity in 4 is named" in ax.get_xlabel()


def test_of_many_resources_the_busiest_are_drawn():
    resources = [Resource(f"R{i}", 1) for i in range(30)]
    ax = plot_resources(solved(Project([Activity("A", [Mode(1, {"R29": 1})])], resources))).axes[0]
    assert ax.texts[0].get_text() == "R29" and "12 busiest of 30" in ax.get_title("left")


def test_a_result_without_a_schedule_cannot_be_charted():
    with pytest.raises(ValueError, match="need 52"):
        plot_gantt(without_schedule())


@pytest.mark.parametrize("missing", [{}, {"history": ()}, {"progress": ()}])
def test_penalised_fitness_does_not_flatten_the_convergence(missing):
    result = replace(searched(solved(kitchen())), **missing)
    low, high = plot_convergence(result).axes[0].get_ylim()
    assert 0.9 * float(result.objective) < low < result.objective < high < 1.4 * low


def test_a_long_history_is_thinned_but_keeps_its_end():
    result = searched(solved(kitchen()), generations=5000)
    values = labelled(plot_convergence(result))["best host"].get_ydata()
    assert len(values) < 700 and values[-1] == float(result.objective)


def test_the_curve_tells_proven_points_from_others():
    figure = plot_tradeoff(kitchen_curve())
    points = {label: list(line.get_xdata()) for label, line in labelled(figure).items()}
    assert points == {"proven": [21], "best found": [18]}
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_characters_that_no_font_has_are_drawn_without_a_warning(caplog):
    figure = plot_gantt(named("屋面 \U0010fffd é"))
    assert style.png(figure) and not caplog.records
    assert "□ é" in figure.axes[0].texts[0].get_text()


def test_a_levelled_plan_shows_its_phases_shadows_progress_and_overloads():
    result = levelled(workshop())
    shown = {"phase", "before", "done", "pause", "missed due date", "status date"}
    assert shown <= labelled(plot_gantt(result)).keys()
    assert "overload before" in labelled(plot_resources(result))


def test_a_large_gantt_chart_with_phases_folds_them():
    activities = [Activity(f"A{n}", [Mode(1)], phase=f"P{n // 20}") for n in range(200)]
    project = Project(activities, phases=[Phase(f"P{n}") for n in range(10)])
    ax = plot_gantt(solved(project)).axes[0]
    assert [text.get_text() for text in ax.texts] == [f"P{n}" for n in range(10)]
    assert "folded" in ax.get_xlabel()


@pytest.mark.parametrize("plot", [plot_gantt, plot_resources])
def test_a_bare_schedule_is_drawn_with_its_project_even_if_it_breaks_the_deadline(plot):
    project = replace(kitchen(), deadline=3)
    schedule = solved(kitchen()).schedule
    assert plot(schedule, project=project).axes[0].has_data()
    with pytest.raises(InputError, match="project="):
        plot(schedule)
    with pytest.raises(InputError, match="same activities"):
        plot(schedule, project=named("A").project)
