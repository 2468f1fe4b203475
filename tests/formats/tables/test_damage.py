"""Whatever stands in a cell, a table gives a project or an InputError that names its file."""

import random

import pytest

from deap_vega.formats import read
from tests.formats.samples import MONDAY, read_csv, save, save_parts, unpack
from tests.formats.tables.test_exports import old_excel, open_document
from tests.formats.test_mutation import mutate, outcome

ROUNDS = 100
TABLES = {
    "export": """\
ID,Active,Name,Duration,Start,Finish,Predecessors,WBS,Resource Names,% Complete,Cost,\
Constraint Type,Constraint Date,Task Mode,Deadline,Late Cost
1,Yes,Shed,8 days,3/1/27,3/10/27,,1,,0%,530,,,,,
2,Yes,Dig,2d,3/1/27 A,3/2/27,,1.1,Crew[200%];Sand[2 t/day],50%,30,Finish On,3/9/27,,3/9/27,5
3,Yes,Build,1 wk,3/4/27,3/10/27,2FS+50%,1.2,Crew[8h],0%,,Must Start On,3/4/27,Manual,,
""",
    "textbook": """\
Activity,From,To,Unit,a,m,b,Crash Time,Normal Cost,Crash Cost,Crew,Actual Start,Remaining
A,1,2,weeks,2,3,9,1,100,300,1,2,1
B,2,3,days,1,2,3,2,50,50,0.5,,
""",
    "options": """\
id,parent,successors,type,lag,Duration 1,Cost 1,Duration 2,Cost 2,actual finish,pinned start
P,,,,,,,,,,
A,P,B,SS,2,2-3-4,10,1,20,4,
B,P,,,,3 edays,10,,,,2027-03-09
""",
}
RESOURCES = """\
name,type,capacity,rate,cost per use,working days,days off
Crew,work,200%,$25/h,5,Mon-Sat,3 to 4
Sand,material,,2,,,
"""
ODD = [
    *("", "-", "0", "-1", "1/0", "0/1", "1e99", "9" * 12, "0.00000001", "x", "A", "P", "1", "3"),
    *("50%", "9999-12-31", "0001-01-01", "1/1/27 25:99", "2 ed", "P1.2.3D", "PT1..H", "²", "٣"),
    *("yes", "no", "1-2-3", "A SS+99999999", "Crew[]", "Crew[1/0]", "Crew[5/periods]", "46447"),
    *("elapsed days", "99999999", "1 FS+1 [X]", "level of effort", "()", "1.1", "5/ed"),
]


@pytest.mark.parametrize("name", TABLES)
def test_odd_cells(tmp_path, name):
    rng = random.Random(4)

    def attempt():
        tables = [
            [line.split(",") for line in text.splitlines()] for text in (TABLES[name], RESOURCES)
        ]
        for _ in range(rng.randint(1, 3)):
            line = rng.choice(rng.choice([tables[0], *tables]))
            line[rng.randrange(len(line))] = rng.choice(ODD)
        texts = ("\n".join(map(",".join, table)) for table in tables)
        read_csv(tmp_path, *texts, start_date=rng.choice([MONDAY, MONDAY, None]))

    assert {outcome(attempt, tmp_path) for _ in range(ROUNDS)} == {"read", "refused"}


@pytest.mark.parametrize("make", [old_excel, open_document])
def test_other_workbooks(tmp_path, make):
    rng = random.Random(5)
    path = make(tmp_path / ("a.xls" if make is old_excel else "a.ods"))
    data = path.read_bytes()
    parts = None if make is old_excel else unpack(path)

    def attempt():
        if parts:
            save_parts(path, parts | {"content.xml": mutate(parts["content.xml"], rng)})
        else:
            at = rng.randrange(len(data.rstrip(b"\0\xff")) // 2)
            save(path, data[:at] + rng.randbytes(2) + data[at + 2 :])
        read(path)

    assert {outcome(attempt, tmp_path) for _ in range(ROUNDS)} == {"read", "refused"}
