"""What a benchmark saves and prints."""

import math
from collections.abc import Sequence
from pathlib import Path

from deap_vega.experiments.bench.gap_plot import plot_gaps
from deap_vega.experiments.bench.scores import Score, Summary, summarise
from deap_vega.experiments.output import Row, as_text, save_csv
from deap_vega.formats.files import write_whole
from deap_vega.report.figures.style import png
from deap_vega.report.text.words import count, plain


def report(scores: Sequence[Score], name: str, folder: Path) -> str:
    """Save the tables and the figure, and return the summary."""
    summaries, title = summarise(scores), _title(scores, name)
    text = "\n\n".join([title, as_text([_shown(s) for s in summaries]), _footnote(scores)])
    save_csv(folder / "runs.csv", [_run_row(score) for score in scores])
    save_csv(folder / "summary.csv", [_summary_row(summary) for summary in summaries])
    write_whole(folder / "gap.png", png(plot_gaps(scores, title)))
    return text


def _title(scores: Sequence[Score], name: str) -> str:
    files, seeds = {s.run.case.file for s in scores}, {s.run.seed for s in scores}
    kinds = " and ".join(sorted({score.run.case.goal.kind for score in scores}))
    return plain(f"{name}, {kinds}: {count(len(files), 'file')}, {count(len(seeds), 'seed')}")


def _footnote(scores: Sequence[Score]) -> str:
    listed = {score.run.case.known.value is not None for score in scores if score.solvable}
    sources = ["known"] * (True in listed) + ["of these runs"] * (listed != {True})
    beaten = {score.run.case.file for score in scores if (score.gap or 0) < 0}
    note = f"Gaps are to the best {', or else '.join(sources)}; ± is a 95% confidence interval."
    return note + (f" The best known is beaten on {count(len(beaten), 'file')}." if beaten else "")


def _shown(summary: Summary) -> dict[str, str]:
    return {
        "algorithm": summary.variant,
        "mean gap %": summary.gap.text(".3f"),
        "at best": f"{summary.at_best}/{summary.solvable}",
        "proved": f"{summary.proved}/{summary.runs}",
        "no schedule": str(summary.no_schedule),
        "seconds": f"{summary.seconds:.2f}",
        "against the first": summary.difference.text("+.3f"),
        "p": "" if math.isnan(summary.p_value) else f"{summary.p_value:.2g}",
    }


def _summary_row(summary: Summary) -> Row:
    return {
        "algorithm": summary.variant,
        "runs": summary.runs,
        "solvable": summary.solvable,
        "gap": summary.gap.mean,
        "gap margin": summary.gap.margin,
        "at best": summary.at_best,
        "proved": summary.proved,
        "no schedule": summary.no_schedule,
        "seconds": summary.seconds,
        "difference": summary.difference.mean,
        "difference margin": summary.difference.margin,
        "p": summary.p_value,
    }


def _run_row(score: Score) -> Row:
    run = score.run
    return {
        "file": run.case.file,
        "algorithm": run.variant,
        "seed": run.seed,
        "status": run.status,
        "objective": run.objective,
        "lower bound": run.lower_bound,
        "best": score.best,
        "gap": score.gap,
        "schedules": run.schedules,
        "seconds": run.seconds,
        "fault": score.fault,
    }
