"""Damaged files give a project or an InputError that names the file, and never anything else."""

import json
import random
import re

import pytest

from deap_vega.examples.starter import starter
from deap_vega.formats import read, write
from deap_vega.formats.stored.project_writer import render
from deap_vega.formats.stored.result_json import read_claim, result_to_dict
from deap_vega.model import InputError, Objective, Placement, Result, Schedule
from tests.formats import samples

ROUNDS = 250
SPLINTERS = [
    *(b"", b"0", b"-1", b"1.5", b"1,5", b"1e99", b"9" * 30, b"NaN", b"null", b"true", b"[]", b"{}"),
    *(b'"', b'""', b",", b";", b"\n", b"\r", b"\0", b"\xff", b"\xe4", b"-", b"A", b"A SS+", b"<"),
    *(b"31/02/2027", b"9999-12-31", b"0001-01-01", b"id", b"Total", "²".encode(), "٣".encode()),
]


def mutate(data, rng):
    pieces = re.findall(rb"[\w.]+|.", data, re.DOTALL)
    words = [i for i, piece in enumerate(pieces) if piece[:1].isalnum()]
    for _ in range(rng.randint(1, 3)):
        at = rng.choice(words) if rng.random() < 0.7 else rng.randrange(len(pieces))
        pieces[at] = rng.choice([rng.choice(SPLINTERS), pieces[rng.choice(words)], pieces[at] * 2])
    data = b"".join(pieces)
    return data[: rng.randrange(len(data) + 1)] if rng.random() < 0.05 else data


def outcome(action, folder):
    try:
        action()
    except InputError as error:
        assert error.faults and all(str(folder) in fault for fault in error.faults)
        return "refused"
    return "read"


def result_text():
    schedule = Schedule([Placement("A", "digger", 0, 1)])
    result = Result(project=samples.SHED, goal=Objective(), status="feasible", schedule=schedule)
    return json.dumps(result_to_dict(result) | {"versions": {}})


@pytest.mark.parametrize(
    ("name", "text", "reader"),
    [
        ("a.mm", samples.PSPLIB, read),
        ("a.rcp", samples.PATTERSON, read),
        ("a.json", render(starter()), read),
        ("r.json", result_text(), read_claim),
    ],
    ids=["psplib", "patterson", "project", "result"],
)
def test_text_formats(tmp_path, name, text, reader):
    rng = random.Random(1)

    def attempt():
        reader(samples.save(tmp_path / name, mutate(text.encode(), rng)))

    assert {outcome(attempt, tmp_path) for _ in range(ROUNDS)} == {"read", "refused"}


def test_csv(tmp_path):
    rng = random.Random(2)
    spans = "resource,from,to,capacity\nCrew,2027-03-04,9,1\n"

    def attempt():
        tables = [text.encode() for text in (samples.ACTIVITIES, samples.RESOURCES, spans)]
        which = rng.choice([0, 0, 1, 2])
        tables[which] = mutate(tables[which], rng)
        samples.read_csv(tmp_path, *tables, start_date=samples.MONDAY)

    assert {outcome(attempt, tmp_path) for _ in range(ROUNDS)} == {"read", "refused"}


def test_workbook(tmp_path):
    rng, path = random.Random(3), tmp_path / "a.xlsx"
    write(starter(), path)
    packed, parts = path.read_bytes(), samples.unpack(path)
    targets = [name for name in parts if re.search("sheet[1-4]|workbook|styles|rels", name)]

    def damage_a_value(match):
        return mutate(match[0], rng) if rng.random() < 0.02 else match[0]

    def attempt():
        name = rng.choice(targets)
        match rng.randrange(4):
            case 0:
                samples.save(path, mutate(packed, rng))
            case 1:
                samples.save_parts(path, parts | {name: mutate(parts[name], rng)})
            case _:
                text = re.sub(rb'(?<=[>"])\w[^<>"]*(?=[<"])', damage_a_value, parts[name])
                samples.save_parts(path, parts | {name: text})
        read(path)

    assert {outcome(attempt, tmp_path) for _ in range(ROUNDS)} == {"read", "refused"}
