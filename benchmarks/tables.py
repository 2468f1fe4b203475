"""CPU time to read export-shaped tables, at several sizes.

    python benchmarks/tables.py [ROWS ...]

To compare releases, run it with PYTHONPATH set to each. The `plain` table has the columns of an
export that every release reads. The `full` one adds an outline, dates and assignments by name.
"""

import csv
import random
import sys
import tempfile
import time
from datetime import date
from pathlib import Path

import openpyxl

import deap_vega as dv

REPEATS = 3
PHASE = 20  # rows


def export(count: int, full: bool) -> list[list[str | int]]:
    rng, calendar = random.Random(1), dv.Calendar(date(2027, 3, 1))
    titles = ["ID", "Task Name", "Duration", "Predecessors", "Fixed Cost", "WBS Code", "Notes"]
    more = ["Outline Level", "Start", "Finish", "Resource Names", "% Complete"]
    lines: list[list[str | int]] = [[*titles, *more * full]]
    finishes: dict[int, int] = {}
    for id in range(1, count + 1):
        summary, days = full and id % PHASE == 1, rng.randint(1, 15)
        before = sorted({rng.randint(id // 2, id) for _ in range(2)} & finishes.keys())
        lags = {} if summary else {other: rng.choice([0, 0, 0, 2]) for other in before}
        start = max((finishes[other] + lag for other, lag in lags.items()), default=0)
        if not summary:
            finishes[id] = start + days
        links = ",".join(
            f"{other}FS+{lag} days" if lag else str(other) for other, lag in lags.items()
        )
        cost = "" if summary else f"${rng.randint(1, 9999):,}.00"
        line: list[str | int] = [
            id,
            f"Task {id}",
            f"{days} days",
            links,
            cost,
            f"W-{id}",
            "Checked",
        ]
        if full:
            first, last = (f"{d:%a %m/%d/%y}" for d in calendar.dates(start, start + days))
            crew = "" if summary else f"Crew {rng.randint(1, 30)}[{rng.choice([50, 200])}%],Foreman"
            line += [1 if summary else 2, first, last, crew, "0%"]
        lines.append(line)
    return lines


def save(lines: list[list[str | int]], path: Path) -> None:
    if path.suffix == ".csv":
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(lines)
        return
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Task_Table")
    for line in lines:
        sheet.append([None if cell == "" else cell for cell in line])
    book.save(path)


def seconds(path: Path) -> str:
    times, outcome = [], ""
    for _ in range(REPEATS):
        start = time.process_time()
        try:
            dv.read(path)
        except dv.InputError:
            outcome = " (refused)"
        times.append(time.process_time() - start)
    return f"{min(times):.2f} s{outcome}"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for count in map(int, sys.argv[1:] or (2_500, 10_000, 40_000)):
            for shape in ("plain", "full"):
                lines = export(count, shape == "full")
                for suffix in (".csv", ".xlsx"):
                    path = Path(folder) / f"{shape}{suffix}"
                    save(lines, path)
                    print(f"{count:>7,} rows  {path.name:<11} {seconds(path)}", flush=True)


if __name__ == "__main__":
    main()
