"""What becomes of the paper's viruses, and what renewing them gains: python -m benchmarks.renewal

Every run has the evaluations of GA's 500 generations, so the machine changes nothing.
"""

from random import Random
from statistics import fmean, median
from typing import Any

from scipy.stats import wilcoxon

import deap_vega as dv

EVALUATIONS = 50_100
PROJECTS = [(size, 1000 * size + number) for size in range(20, 101, 20) for number in range(1, 5)]


def run(project: dv.Project, algorithm: str, p_renew: float, seed: int) -> Any:
    toolbox, for_viruses = dv.toolboxes(
        project, algorithm=algorithm, parameters=dv.Parameters(p_renew=p_renew), rng=Random(seed)
    )
    hosts = toolbox.population(100)
    viruses = for_viruses.population(hosts, 10)
    return dv.coevolve(hosts, viruses, toolbox, for_viruses, schedules=EVALUATIONS)[2]


def main() -> None:
    emptied, wasted, bests = [], [], []
    for size, seed in PROJECTS:
        project = dv.generate(size, seed=seed)
        variants = [("ga", 0), ("vega", 0), ("vega", 1)]
        logbooks = [run(project, algorithm, p_renew, seed) for algorithm, p_renew in variants]
        bests.append([logbook.chapters["hosts"][-1]["best"] for logbook in logbooks])
        rows = logbooks[1].chapters["viruses"]
        empty = next((row["gen"] for row in rows if not row["length"]), None)
        if empty is not None:
            emptied.append(empty)
            wasted.append(sum(rows.select("infections")[empty + 1 :]) / EVALUATIONS)
        print(f"{size} activities, seed {seed}: all empty at {empty} of {len(rows) - 1}", bests[-1])
    print(
        f"all viruses empty on {len(emptied)} of {len(PROJECTS)} projects, at generation "
        f"{min(emptied)} to {max(emptied)} (median {median(emptied)}); "
        f"later infections took {fmean(wasted):.0%} of those runs' evaluations"
    )
    for name, new, old in (("vega - ga", 1, 0), ("renewed - ga", 2, 0), ("renewed - vega", 2, 1)):
        changes = [100 * (best[new] / best[old] - 1) for best in bests]
        better, worse = sum(c < 0 for c in changes), sum(c > 0 for c in changes)
        print(
            f"{name}: {fmean(changes):+.3f}%, better on {better}, worse on {worse}, "
            f"p = {wilcoxon(changes).pvalue:.2g}"
        )


if __name__ == "__main__":
    main()
