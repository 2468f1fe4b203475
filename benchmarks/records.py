"""Solve a folder of benchmark files, and keep each schedule that beats its published makespan.

python -m benchmarks.records FOLDER, where FOLDER/best.csv has the columns file and makespan.
"""

import argparse
import csv
import json
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import mean

import deap_vega as dv

OUT = Path(__file__).parents[1] / "runs" / "records"


def solved(path: Path, seconds: float, workers: int) -> dv.Result:
    return dv.solve(dv.read(path), "makespan", time_limit=seconds, workers=workers)


def keep(result: dv.Result, path: Path) -> None:
    """Just what `deap-vega check` needs."""
    rows = [
        {key: getattr(p, key) for key in ("id", "mode", "start", "finish")} for p in result.schedule
    ]
    record = {"format": 1, "status": result.status, "makespan": result.makespan, "activities": rows}
    path.write_text(json.dumps(record, separators=(",", ":")) + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=30, help="for each file (%(default)s)")
    parser.add_argument("--workers", type=int, default=1, help="for each file (%(default)s)")
    parser.add_argument("--jobs", type=int, default=2, help="files at once (%(default)s)")
    args = parser.parse_args()
    with (args.folder / "best.csv").open() as table:
        published = {row["file"]: int(row["makespan"]) for row in csv.DictReader(table)}
    OUT.mkdir(exist_ok=True)
    gaps, solve = [], partial(solved, seconds=args.seconds, workers=args.workers)
    with ProcessPoolExecutor(args.jobs) as pool, (OUT / "makespans.csv").open("w", 1) as table:
        print("file,published,found,lower bound", file=table)
        results = pool.map(solve, (args.folder / name for name in published))
        for (name, best), result in zip(published.items(), results, strict=True):
            print(name, best, result.makespan, result.lower_bound, sep=",", file=table)
            gaps.append(100 * (result.makespan - best) / best)
            if result.makespan < best:
                keep(result, (OUT / name).with_suffix(".json"))
    below, level = sum(gap < 0 for gap in gaps), gaps.count(0)
    print(f"{len(gaps)} files: {below} below, {level} level, mean gap {mean(gaps):.2f}%")


if __name__ == "__main__":
    main()
