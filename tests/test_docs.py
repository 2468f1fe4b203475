"""The manual's examples run, and it covers the whole public surface."""

import re
import shlex
from pathlib import Path

import pytest

import deap_vega
from deap_vega.cli.app import COMMANDS, main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(page):
    return (ROOT / page).read_text(encoding="utf-8")


def blocks(page, language):
    found = re.findall(rf"(?s)```{language}\n(.*?)```", text(page))
    assert found
    return "".join(found)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/risk.md"])
def test_the_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(blocks(page, "python"), names)
    assert names["result"].schedule is not None


def test_the_quick_start(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in blocks("docs/quickstart.md", "sh").splitlines():
        assert main(shlex.split(line)[1:]) == 0, line
    assert (tmp_path / "garage/plan/report.html").exists()


@pytest.mark.parametrize("name", deap_vega.__all__)
def test_each_public_name_exists_and_is_documented(name):
    assert getattr(deap_vega, name)
    assert re.search(rf"`{name}[`(]", text("docs/python.md"))


@pytest.mark.parametrize("command", COMMANDS)
def test_each_flag_is_documented(command, capsys):
    assert main([command, "--help"]) == 0
    flags = set(re.findall(r"(?m)^  (--[\w-]+)", capsys.readouterr().out))
    assert flags <= set(re.findall(r"--[\w-]+", "".join(map(text, PAGES))))
    assert f"| `{command}" in text("docs/cli.md")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            titles = re.findall(r"(?m)^#+ (.*)", text(target))
            assert anchor in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]
