"""Opens a workbook by what it holds, since exports do not always have the right extension."""

from pathlib import Path

from deap_vega.formats.files import read_bytes
from deap_vega.formats.tables.grids.grid import Workbook

OLD_EXCEL, ZIP = b"\xd0\xcf\x11\xe0", b"PK\x03\x04"


def open_workbook(path: Path) -> Workbook:
    data, suffix = read_bytes(path), path.suffix.lower()
    if data.startswith(OLD_EXCEL) or (suffix == ".xls" and not data.startswith(ZIP)):
        from deap_vega.formats.tables.grids.xls_file import XlsWorkbook

        return XlsWorkbook(path, data)
    if suffix == ".ods" or b"opendocument.spreadsheet" in data[:200]:
        from deap_vega.formats.tables.grids.ods_file import OdsWorkbook

        return OdsWorkbook(path, data)
    from deap_vega.formats.tables.grids.xlsx_file import XlsxWorkbook

    return XlsxWorkbook(path, data)
