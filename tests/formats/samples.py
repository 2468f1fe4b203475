"""One small plan, as a model and as tables, and the means to save variations of it."""

import csv
import io
import zipfile
from datetime import date

import openpyxl
import pytest

from deap_vega.formats import read
from deap_vega.model import Activity, InputError, Link, Mode, Project, Resource

SHED = Project(
    [
        Activity(
            "A",
            [
                Mode(4, {"Crew": 2}, name="by hand"),
                Mode(1, {"Crew": 1}, fixed_cost=3900, name="digger"),
            ],
            name="Dig",
        ),
        Activity("B", [Mode(2, {"Crew": 3, "Sand": 1200}, fixed_cost="80.50")], ["A"], name="Slab"),
        Activity("C", [Mode(5, {"Crew": 2})], ["A", Link("B", "SS", 2)], name="Walls"),
    ],
    [
        Resource("Crew", 3, unit_cost=210),
        Resource("Sand", 1500, renewable=False, unit_cost="1.25"),
    ],
    name="shed",
)
ACTIVITIES = """\
id,name,predecessors,mode,duration,fixed cost,Crew,Sand
A,Dig,,by hand,4,,2,
A,Dig,,digger,1,3900,1,
B,Slab,A,,2,80.50,3,1200
C,Walls,"A,B SS+2",,5,,2,
"""
RESOURCES = """\
name,type,capacity,unit cost
Crew,renewable,3,210
Sand,nonrenewable,1500,1.25
"""
MONDAY = date(2027, 3, 1)

PSPLIB = """\
************************************************************************
projects                      :  1
jobs (incl. supersource/sink ):  4
RESOURCES
  - renewable                 :  1   R
  - nonrenewable              :  1   N
  - doubly constrained        :  0   D
************************************************************************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        2          1           4
   3        1          1           4
   4        1          0
************************************************************************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  N 1
------------------------------------------------------------------------
  1      1     0       0    0
  2      1     3       4    7
         2     5       2    6
  3      1     2       3    9
  4      1     0       0    0
************************************************************************
RESOURCEAVAILABILITIES:
  R 1  N 1
    5   16
************************************************************************
"""
PATTERSON = "4 2\n5 3\n0 0 0 2 2\n 3\n3 2 1 1 4\n4 5 0 1 4\n0 0 0 0\n"


def save(path, content):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def read_csv(folder, activities=ACTIVITIES, resources=RESOURCES, availability=None, **options):
    for name, content in {"resources": resources, "availability": availability}.items():
        if content is not None:
            options[name] = save(folder / f"{name}.csv", content)
    return read(save(folder / "shed.csv", activities), **options)


def rows(text):
    """CSV text as a spreadsheet would hold it, with numbers as numbers."""
    return [[_typed(field) for field in line] for line in csv.reader(io.StringIO(text))]


def _typed(field):
    try:
        return float(field)
    except ValueError:
        return field or None


def workbook(**sheets):
    """The shed as a workbook, with sheets added, replaced, or left out by None."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, lines in ({"activities": ACTIVITIES, "resources": RESOURCES} | sheets).items():
        if lines is not None:
            sheet = book.create_sheet(title)
            for line in rows(lines) if isinstance(lines, str) else lines:
                sheet.append(line)
    return book


def read_book(folder, book, **options):
    book.save(folder / "shed.xlsx")
    return read(folder / "shed.xlsx", **options)


def parts_of(book):
    data = io.BytesIO()
    book.save(data)
    return unpack(data)


def unpack(file):
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def save_parts(path, parts):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return path


def faults(action, *args, **options):
    with pytest.raises(InputError) as caught:
        action(*args, **options)
    return list(caught.value.faults)


def fault(action, *args, **options):
    found = faults(action, *args, **options)
    assert len(found) == 1, found
    return found[0]


def edited(text, old, new):
    assert old in text
    return text.replace(old, new)
