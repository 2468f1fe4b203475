import subprocess
import sys

import pytest

from deap_vega.formats import limits, read
from deap_vega.formats.tables.cells import faults as fault_list
from deap_vega.formats.tables.grids import archive, grid
from tests.formats.samples import (
    SHED,
    edited,
    fault,
    faults,
    parts_of,
    read_book,
    read_csv,
    save,
    save_parts,
    workbook,
)

SHEET = "xl/worksheets/sheet1.xml"
END = b"</sheetData>"


def patched(folder, old, new):
    parts = parts_of(workbook())
    return save_parts(folder / "shed.xlsx", parts | {SHEET: edited(parts[SHEET], old, new)})


def test_file_size(tmp_path):
    with (tmp_path / "a.mm").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    assert "file size is above the limit of 50,000,000" in fault(read, tmp_path / "a.mm")


def test_lines(tmp_path):
    assert "line 1 is above" in fault(read, save(tmp_path / "a.mm", "1 " * 1_000_001))
    assert "2,000,000 lines" in fault(read, save(tmp_path / "a.rcp", "1\n" * 2_000_001))


def test_json_nesting_counts_no_brackets_in_text(tmp_path):
    assert "nesting is above the limit of 32" in fault(read, save(tmp_path / "a.json", "[" * 10**5))
    text = (
        f'{{"format": 1, "activities": [{{"id": "\\"{"[" * 99}", "modes": [{{"duration": 1}}]}}]}}'
    )
    assert len(read(save(tmp_path / "a.json", text)).activities) == 1


def test_json_values(tmp_path):
    assert "JSON values" in fault(read, save(tmp_path / "a.json", "[" + "{}," * 2_000_000))


def test_unpacked_size(tmp_path, monkeypatch):
    monkeypatch.setattr(archive, "MAX_UNPACKED_BYTES", 100_000)
    assert "unpacked workbook is above" in fault(read, patched(tmp_path, END, b" " * 10**5 + END))


def test_xml_elements(tmp_path, monkeypatch):
    monkeypatch.setattr(archive, "MAX_XML_ELEMENTS", 1_000)
    assert "1,000 XML elements" in fault(read, patched(tmp_path, END, b"<row/>" * 1_000 + END))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (END, b"<a>" * 100, "XML nesting"),
        (b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet', "declares XML entities"),
        (END, b'<row r="9"><c r="XFD9"><v>1</v></c></row>' + END, "limit of 2,000 columns"),
    ],
    ids=["nesting", "entities", "columns"],
)
def test_xml_limits(tmp_path, old, new, message):
    assert message in fault(read, patched(tmp_path, old, new))


@pytest.mark.parametrize(("limit", "what"), [("MAX_ROWS", "rows"), ("MAX_CELLS", "filled cells")])
def test_table_size(tmp_path, monkeypatch, limit, what):
    monkeypatch.setattr(grid, limit, 3)
    assert f"limit of 3 {what}" in fault(read_book, tmp_path, workbook())


def test_modes(tmp_path):
    assert "limit of 100" in fault(read_csv, tmp_path, "id,duration\n" + "A,1\n" * 101, None)


def test_the_list_of_faults_ends(tmp_path, monkeypatch):
    titles = [f"R{i}" for i in range(100)]
    resources = "name,type\n" + "".join(f"{title},renewable\n" for title in titles)
    cells = ["x", "-1", "1.234", "2 days", "9" * 12, "1e-9", "2027-01-01"]
    rows = "".join(f"{i},1" + f",{cell}" * 100 + "\n" for i, cell in enumerate(cells))
    monkeypatch.setattr(fault_list, "MAX_FAULTS", 300)
    found = faults(read_csv, tmp_path, f"id,duration,{','.join(titles)}\n{rows}", resources)
    assert len(found) == 301
    assert "stopped after" in found[-1]


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory as Linux does")
def test_a_sheet_of_the_greatest_extent_costs_nothing(tmp_path):
    far = b'<row r="1048576"><c r="XFD1048576" s="0"/></row>'
    merged = b'<mergeCells><mergeCell ref="A9:XFD1048576"/></mergeCells>'
    script = (
        "import resource, sys, openpyxl; from deap_vega.formats import read\n"
        "resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31)); print(read(sys.argv[1]))"
    )
    command = [sys.executable, "-c", script, patched(tmp_path, END, far + END + merged)]
    assert subprocess.check_output(command, text=True, timeout=60).strip() == repr(SHED)


def test_importing_the_readers_loads_no_heavy_library():
    script = "import sys, deap_vega.cli.inputs; print({'openpyxl', 'numpy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"
