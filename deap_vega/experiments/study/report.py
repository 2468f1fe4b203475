"""What the study saves and prints."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from deap_vega.experiments.estimates import estimate
from deap_vega.experiments.journal import Record
from deap_vega.experiments.output import Row, as_text, save_csv
from deap_vega.experiments.study.comparisons import Comparison, compare
from deap_vega.experiments.study.design import ALGORITHMS, GRID, Design
from deap_vega.experiments.study.figures import figures
from deap_vega.experiments.study.measures import Outcome, carriers
from deap_vega.formats.files import write_whole
from deap_vega.report.figures.style import png

_LEGEND = """\
Gaps are in percent, seconds are CPU time, and ± is a 95% confidence interval. The target is the
best value that both GA and VEGA reach. Lower and higher count the instances on which the first is
below and above the second. p is Wilcoxon's, with Holm's correction for the whole table."""


def report(design: Design, records: Mapping[str, Record], folder: Path) -> str:
    """Save the tables and the figures, and return the summary."""
    outcomes = [Outcome(design, instance, records) for instance in design.instances]
    comparisons = compare(outcomes)
    save_csv(folder / "instances.csv", [_instance_row(outcome) for outcome in outcomes])
    save_csv(folder / "runs.csv", list(_run_rows(outcomes)))
    save_csv(folder / "grid.csv", [_cell_row(outcomes, *cell) for cell in GRID])
    save_csv(folder / "schema.csv", list(_schema_rows(outcomes)))
    for name, figure in figures(outcomes):
        write_whole(folder / f"{name}.png", png(figure))
    tables = [_standing(outcomes, name) for name in ALGORITHMS], list(map(_shown, comparisons))
    text = "\n\n".join([_heading(design, outcomes), *map(as_text, tables), _LEGEND])
    write_whole(folder / "summary.md", f"{text}\n".encode())
    return text


def _heading(design: Design, outcomes: Sequence[Outcome]) -> str:
    unproven = sum(not outcome.record("optimum")["proven"] for outcome in outcomes)
    proofs = "Every optimum is proven."
    if unproven:
        proofs = f"The optimum is not proven for {unproven}: their gaps are to a lower bound."
    return (
        f"{len(outcomes)} instances of {design.sizes[0]} to {design.sizes[-1]} activities; "
        f"{design.generations} generations, and {design.grid_generations} in the grid.\n{proofs}"
    )


def _standing(outcomes: Sequence[Outcome], algorithm: str) -> dict[str, str]:
    runs = [outcome.measures(algorithm) for outcome in outcomes]
    gaps = [run["gap at equal generations"] for run in runs]
    return {
        "algorithm": algorithm.upper(),
        "gap": estimate(gaps).text(),
        "at the optimum": f"{gaps.count(0)}/{len(gaps)}",
        "% of B": estimate([run["percent of B"] for run in runs]).text(),
        "evaluations": estimate([run["evaluations"] for run in runs]).text(",.0f"),
        "seconds": estimate([run["seconds"] for run in runs]).text(),
    }


def _shown(comparison: Comparison) -> dict[str, str]:
    form = ",.0f" if abs(comparison.second) >= 100 else ".2f"
    return {
        "comparison": comparison.name,
        "first": format(comparison.first, form),
        "second": format(comparison.second, form),
        "difference": comparison.difference.text("+" + form),
        "lower": str(comparison.lower),
        "higher": str(comparison.higher),
        "p": f"{comparison.p_value:.1g}",
    }


def _instance_row(outcome: Outcome) -> Row:
    optimum = outcome.record("optimum")
    return _which(outcome) | {
        "lower bound": optimum["bound"],
        "proven": "yes" if optimum["proven"] else "no",
        "B": optimum["greatest_cost"],
    }


def _run_rows(outcomes: Sequence[Outcome]) -> Iterator[Row]:
    for outcome in outcomes:
        for name in ALGORITHMS:
            yield _which(outcome) | {"algorithm": name} | outcome.measures(name)


def _cell_row(outcomes: Sequence[Outcome], viruses: int, cap: float) -> Row:
    cells = [outcome.cell(viruses, cap) for outcome in outcomes]
    names = ("percent of B", "gap", "evaluations", "rate")
    means = {name: estimate([cell[name] for cell in cells]).mean for name in names}
    return {"viruses": viruses, "cap": cap} | means


def _schema_rows(outcomes: Sequence[Outcome]) -> Iterator[Row]:
    spared, infected = (carriers(outcomes, twin) for twin in ("without", "with"))
    for generation, counts in enumerate(spared):
        yield {
            "generation": generation,
            "carriers without infection": estimate(counts).mean,
            "carriers with infection": estimate(infected[generation]).mean,
        }


def _which(outcome: Outcome) -> dict[str, int]:
    return {"activities": outcome.instance.activities, "seed": outcome.instance.seed}
