"""The histogram of the finishes and its cumulative curve, for the page and the figure."""

import math

from deap_vega.model import Risk
from deap_vega.report.text import odds
from deap_vega.report.text.timeline import round_step
from deap_vega.report.text.words import show

_TALLEST = 0.6  # of the chart's height
_CURVE_POINTS = 200


class Histogram:
    """Across are periods, from `left` to `right`. Up is the chance, from 0 to 1."""

    def __init__(self, risk: Risk) -> None:
        samples, timeline = risk.makespan, odds.timeline(risk)
        self.bins, self.planned = samples.histogram(), float(risk.schedule.makespan)
        low, high = min(self.bins[0].low, self.planned), max(self.bins[-1].high, self.planned)
        step = round_step((high - low) / 5)
        self.left = math.floor(low - 0.02 * (high - low)) if low >= 1 else low
        self.right = math.ceil(high + 0.08 * (high - low))
        marks = range(max(math.ceil(self.left / step), 0) * step, self.right + 1, step)
        self.ticks = [(x, show(x), show(timeline.last_day(x))) for x in marks]
        scale = _TALLEST / max(bin.share for bin in self.bins)
        self.bars = [(bin.low, bin.high - bin.low, bin.share * scale) for bin in self.bins]
        values, count = samples.values, len(samples.values)
        ranks = sorted({*range(0, count, max(count // _CURVE_POINTS, 1)), count - 1})
        rising = [(values[rank], (rank + 1) / count) for rank in ranks]
        self.curve = [(self.left, 0.0), (values[0], 0.0), *rising, (self.right, 1.0)]
        self.marks = [
            (samples.percentile(level), level / 100, f"P{level:g}: {odds.finish(risk, level)}")
            for level in risk.levels
        ]

    def across(self, periods: float) -> float:
        """As a percentage of the chart's width."""
        return round(100 * (periods - self.left) / (self.right - self.left), 2)
