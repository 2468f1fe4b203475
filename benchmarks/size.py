"""How time and memory grow with the project: python -m benchmarks.size [ACTIVITIES...]"""

import json
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benchmarks.speed import COMMAND, seconds
from deap_vega import check, read, solve, write
from deap_vega.experiments.generator import generate

CASES = {"100": (100, 10), "1000": (1000, 10), "10000": (10_000, 10), "long": (1000, 5000)}


def handling(path: Path, activities: int, longest: int) -> str:
    from deap_vega.report.folder import preload, save_run

    preload()
    write(generate(activities, renewables=6, nonrenewables=4, max_duration=longest), path)
    project = read(path)
    result = solve(project, algorithm="tuned", schedules=1)
    assert result.schedule is not None
    schedule = result.schedule
    return (
        f"read {seconds(lambda: read(path), 1):.2f} s, "
        f"check {seconds(lambda: check(project, schedule), 1):.3f} s, "
        f"report {seconds(lambda: save_run(result, path.parent), 1):.2f} s"
    )


def solving(path: Path, *flags: str) -> str:
    """One whole command, with its peak memory (Linux counts it in kB)."""
    began = time.perf_counter()
    line = [*COMMAND, str(path), "--json", *flags]
    process = subprocess.Popen(line, stdout=subprocess.PIPE)
    assert process.stdout is not None
    result = json.load(process.stdout)
    memory = os.wait4(process.pid, 0)[2].ru_maxrss / 1024
    return (
        f"  {' '.join(flags)}: {result['status']} {result['objective']}, "
        f"bound {result['lower_bound']}, search {result['seconds']:.1f} s, "
        f"command {time.perf_counter() - began:.1f} s, {memory:.0f} MB"
    )


def main(names: list[str]) -> None:
    for name in names or CASES:
        activities, longest = CASES[name]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "project.json"
            with ProcessPoolExecutor(1) as helper:  # a command's peak memory starts from ours
                times = helper.submit(handling, path, activities, longest).result()
            print(f"{activities} activities of up to {longest} periods: {times}")
            print(solving(path, "--schedules", "1"))
            for objective in ("makespan", "cost"):
                for algorithm in ("auto", "cp-sat"):
                    print(
                        solving(path, "--objective", objective, "--algorithm", algorithm),
                        flush=True,
                    )


if __name__ == "__main__":
    main(sys.argv[1:])
