"""A simulation's answer in plain words."""

import math
from datetime import date
from decimal import Decimal
from fractions import Fraction

from deap_vega.model import Risk
from deap_vega.model.risk import Chance
from deap_vega.report.text.timeline import Timeline
from deap_vega.report.text.words import count, day_words

PROMISE = 80  # the percentile of the headline, unless the schedule was chosen for another


def timeline(risk: Risk) -> Timeline:
    return Timeline(risk.project.calendar, math.ceil(risk.makespan.values[-1]))


def verdict(risk: Risk) -> str:
    level, planned = risk.confidence or PROMISE, risk.chances[0]
    given = "For the plan as read, the" if risk.warnings else "The"
    return (
        f"{given} chance of finishing {within(risk, planned)}, as planned, is "
        f"{percent(planned.chance)}. To be {level:g}% sure, allow "
        f"{'until ' * bool(risk.project.calendar)}{finish(risk, level)}."
    )


def finish(risk: Risk, level: float) -> str:
    day = risk.finish_date(level)
    return day_words(day) if day else length(risk, level)


def length(risk: Risk, level: float) -> str:
    return timeline(risk).length(periods(risk.makespan.percentile(level)))


def within(risk: Risk, chance: Chance) -> str:
    if isinstance(chance.moment, date):
        return f"by {day_words(chance.moment)}"
    return f"within {timeline(risk).length(chance.moment)}"


def effort(risk: Risk) -> str:
    """How the samples were drawn."""
    how = risk.uncertainty
    parts = [
        count(how.samples, "fresh sample" if risk.confidence else "sample"),
        f"seed {risk.seed}",
    ]
    if how.spread:
        parts.append("spread " + " to ".join(f"{100 * share:+g}%" for share in how.spread))
    parts += [{"pert": "PERT"}.get(how.distribution, how.distribution)] if how.distribution else []
    parts.append(f"correlation {how.correlation:g}" if how.correlation else "independent durations")
    return ", ".join(parts) + ". Each ± is the sampling error at 95% confidence."


def percent(share: float) -> str:
    """Only what happened in every sample, or in none, is called 100% or 0%."""
    if 0 < share < 0.01 or 0.99 < share < 1:
        return "under 1%" if share < 0.01 else "over 99%"
    return f"{share:.0%}"


def periods(value: float) -> Fraction:
    return Fraction(round(value * 100), 100)


def money(value: float) -> Decimal:
    return Decimal(f"{value:.2f}")
