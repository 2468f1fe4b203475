"""The page of a simulation."""

from deap_vega.model import Risk
from deap_vega.report.pages.histogram import Histogram
from deap_vega.report.pages.page import render
from deap_vega.report.sheets import odds as sheets
from deap_vega.report.text import answer, odds
from deap_vega.report.text.words import Cell, shorten

_MOST_BARS = 12
_Bars = list[tuple[str, Cell, float]]  # a name, a value and the share of the width


def risk_page(risk: Risk) -> str:
    unit = odds.timeline(risk).unit
    matter = f"Sensitivity, in {unit}s: a duration's standard deviation × how often it drives."
    drive = "The share of the samples in which an activity is on the chain that decides the finish."
    return render(
        "risk.html",
        title=answer.title(risk.project),
        verdict=odds.verdict(risk),
        facts=answer.risk_facts(risk),
        effort=odds.effort(risk),
        warnings=risk.warnings,
        notes=risk.notes,
        risk=risk,
        unit=unit,
        chart=Histogram(risk),
        percentiles=sheets.percentile_table(risk),
        chances=sheets.chance_table(risk),
        drivers=sheets.driver_table(risk),
        rankings=[
            ("Which estimates matter most", matter, "", _sensitivities(risk)),
            ("What drives the finish", drive, "driving", _criticalities(risk)),
        ],
    )


def _sensitivities(risk: Risk) -> _Bars:
    top = _top(risk, {id: driver.sensitivity for id, driver in risk.drivers.items()})
    return [(name, odds.periods(value), value / top[0][1]) for name, value in top]


def _criticalities(risk: Risk) -> _Bars:
    top = _top(risk, {id: driver.criticality for id, driver in risk.drivers.items()})
    return [(name, value, value) for name, value in top]


def _top(risk: Risk, values: dict[str, float]) -> list[tuple[str, float]]:
    ids = sorted(filter(values.__getitem__, values), key=lambda id: -values[id])[:_MOST_BARS]
    return [(shorten(f"{id} {risk.project.activity(id).name}", 60), values[id]) for id in ids]
