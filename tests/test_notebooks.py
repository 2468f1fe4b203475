"""The notebooks run, and are committed with clean outputs."""

import json
import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

FOLDER = Path(__file__).parents[1] / "notebooks"
each_notebook = pytest.mark.parametrize("name", sorted(p.name for p in FOLDER.glob("*.ipynb")))


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", ())]


def pictures(notebook):
    return sum("image/png" in output.get("data", {}) for output in outputs(notebook))


def complaints(notebook):
    return [output.text for output in outputs(notebook) if output.get("name") == "stderr"]


@each_notebook
def test_it_is_committed_as_one_clean_run(name):
    notebook = nbformat.read(FOLDER / name, 4)
    counts = [cell.execution_count for cell in notebook.cells if cell.cell_type == "code"]
    assert counts == list(range(1, len(counts) + 1))
    assert pictures(notebook) and not complaints(notebook)
    for output in outputs(notebook):
        output.get("data", {}).pop("image/png", None)
    assert not re.search(r"[\s'\"(]/\w+/\w+|[A-Z]:\\\\", json.dumps(outputs(notebook)))


@each_notebook
def test_it_runs_without_a_warning(name):
    notebook = nbformat.read(FOLDER / name, 4)
    committed = pictures(notebook)
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": FOLDER}}).execute()
    assert pictures(notebook) == committed
    lines = "".join(complaints(notebook)).splitlines()
    assert [line for line in lines if not re.search("compiling|font cache", line)] == []
