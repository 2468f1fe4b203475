"""The page in a real browser: Chromium or Chrome from the PATH, driven by Playwright."""

import re
import shutil
from dataclasses import replace

import pytest

from deap_vega.model import Activity, Mode, Phase, Project, Resource
from deap_vega.report.pages.page import run_page, tradeoff_page
from deap_vega.report.plan import Plan
from tests.report.plans import levelled, workshop
from tests.report.samples import kitchen_curve, solved

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
QUIET += ["--disable-background-networking", "--disable-component-update"]
EVERY_ROW = "P1 A B C P2 P3 D E F G H P4 I J K L"
HOSTILE = [
    "</script><script>window.broken=1</script>",
    '"><img src=x onerror="window.broken=1">',
    "' onmouseover='window.broken=1",
    "</style></select></title><!--",
    "{{ 7*7 }} ${1} &amp; \\",
    "(.*[ 屋面 " + "w" * 300,
]
# For each arrow in sight: its two rows, and the rows in which its two ends are really drawn.
ARROWS = """() => {
  const rows = [...document.querySelectorAll('.gantt tbody tr')];
  const id = (row) => row.querySelector('b').textContent;
  const at = (y) => rows.find((row) => {
    const box = row.getBoundingClientRect();
    return box.top <= y && y < box.bottom;
  });
  return [...document.querySelectorAll('.gantt u')].filter((u) => u.checkVisibility()).map((u) => {
    const {top, bottom} = u.getBoundingClientRect();
    const drawn = u.classList.contains('up') ? [bottom, top] : [top, bottom];
    return [[rows[u.dataset.from], u.closest('tr')], drawn.map(at)].map((r) => r.map(id).join('>'));
  });
}"""


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        pytest.skip("there is no Chromium or Chrome on the PATH")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a page, and fails the test if that logs anything or asks for another file."""
    trouble, pages, file = [], [], tmp_path / "report.html"

    def open_page(shown, **options):
        html = shown if isinstance(shown, str) else run_page(shown, Plan(shown))
        file.write_text(html, "utf-8")
        pages.append(page := browser.new_page(**options))
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda what: trouble.append(what))
        page.on("request", lambda r: r.url == file.as_uri() or trouble.append(r.url))
        page.goto(file.as_uri())
        return page

    yield open_page
    for page in pages:
        page.close()
    assert trouble == []


def rows(page):
    return " ".join(page.locator(".gantt tbody tr:visible td:first-child b").all_text_contents())


def arrows(page):
    found = page.evaluate(ARROWS)
    assert [meant for meant, _ in found] == [drawn for _, drawn in found]
    return {meant for meant, _ in found}


def test_phases_fold_and_unfold_and_the_arrows_follow(visit):
    page = visit(levelled(workshop()))
    assert rows(page) == EVERY_ROW and {"D>G", "C>H", "P3>J", "B>D"} <= arrows(page)
    page.get_by_role("button", name="P3 Services").click()
    assert rows(page) == "P1 A B C P2 P3 G H P4 I J K L"
    assert {"C>H", "P3>J"} <= arrows(page) and "D>G" not in arrows(page)
    page.get_by_role("button", name="Fold all", exact=True).click()
    assert rows(page) == "P1 P2 P4 L" and arrows(page) == {"P4>L"}
    page.get_by_role("button", name="P2 Fit-out").press("Enter")
    assert rows(page) == "P1 P2 P3 G H P4 L"
    page.get_by_role("button", name="Unfold all").click()
    assert rows(page) == EVERY_ROW


def test_the_filter_finds_activities_resources_and_phases_and_keeps_the_folds(visit):
    page = visit(levelled(workshop()))
    page.get_by_role("button", name="Fold all", exact=True).click()
    found = {
        "LATHÉ": "P4 I K",
        "painter": "P2 G H",
        "services fitter": "P2 P3 D E",
        "crane": "",
        "": "P1 P2 P4 L",
    }
    for words, expected in found.items():
        page.get_by_role("searchbox").fill(words)
        assert rows(page) == expected
    page.select_option("[name=resource]", label="Fitter")
    page.select_option("[name=kind]", "late")
    assert rows(page) == "P2 P3 E"
    assert page.locator("output").text_content() == "Showing 1 of 12 activities"


def test_a_chosen_row_tells_what_it_waits_for_and_shows_its_arrows(visit):
    page = visit(levelled(workshop()))
    page.select_option("[name=arrows]", "none")
    assert arrows(page) == set()
    page.locator(".gantt").get_by_text("Benches").click()
    assert "Waits for Fitter from I (Lathe arrives)" in page.locator(".chosen").text_content()
    assert arrows(page) == {"P3>J", "I>J", "J>K"}


def test_an_arrow_can_lead_upward(visit):
    first, second = Activity("A", [Mode(2)]), Activity("B", [Mode(1)], ["A"])
    assert arrows(visit(levelled(Project([second, Activity("C", [Mode(1)]), first])))) == {"A>B"}


def test_it_reads_without_scripts_and_in_print(visit):
    page = visit(levelled(workshop()), java_script_enabled=False)
    assert rows(page) == EVERY_ROW and not page.locator(".tools").is_visible()
    assert len(arrows(page)) == 13 + 4  # links and handovers
    page = visit(levelled(workshop()), viewport={"width": 700, "height": 1000})
    page.emulate_media(media="print")
    assert len(arrows(page)) == 13 + 4 and not page.get_by_role("searchbox").is_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 700
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) <= 3


def test_hostile_names_stay_text(visit):
    activities = [
        Activity(f"{name}{n}", [Mode(1, {name: 1}, name=name)], name=name, phase=name, due=1)
        for name in HOSTILE
        for n in (1, 2)
    ]
    project = Project(
        activities,
        [Resource(name, 1, unit_cost=1) for name in HOSTILE],
        name=HOSTILE[3] + HOSTILE[0],
        phases=[Phase(name) for name in HOSTILE],
    )
    page = visit(replace(levelled(project), notes=tuple(HOSTILE)))
    for name in HOSTILE:
        page.get_by_role("searchbox").fill(name)
        assert rows(page) == f"{name} {name}1 {name}2"
        page.locator(".gantt tbody tr:visible").last.click()
        assert f"Waits for {name} from {name}1" in page.locator(".chosen").text_content()
    assert page.title().startswith(project.name) and page.evaluate("window.broken") is None
    assert (page.locator("script").count(), page.locator("img").count()) == (1, 0)
    assert page.evaluate("document.documentElement.scrollWidth == window.innerWidth")


def test_a_large_plan_opens_folded_and_any_activity_can_be_found(visit):
    phases = [Phase(f"P{n}", parent=f"P{n % 10}" if n >= 10 else None) for n in range(110)]
    activities = [
        Activity(f"A{n}", [Mode(1)], [f"A{n - 1}"] * (n > 0), phase=f"P{10 + n // 10}")
        for n in range(1000)
    ]
    page = visit(solved(Project(activities, phases=phases)))
    assert len(rows(page).split()) == 110
    page.get_by_role("searchbox").fill("a987")
    assert rows(page) == "P8 P108 A987"


def test_the_curve_opens_cleanly(visit):
    assert visit(tradeoff_page(kitchen_curve())).locator("circle:visible").count() == 2
