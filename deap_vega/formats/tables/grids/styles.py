"""What a workbook's cell styles add to the values that it stores."""

from datetime import datetime
from typing import NamedTuple

from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.datetime import from_excel

from deap_vega.formats.tables.grids.grid import Unreadable, Value, date_cell, number_cell


class Style(NamedTuple):
    is_date: bool = False
    zeros: str = ""  # of a format that shows 7 as 007
    indent: int = 0

    @classmethod
    def of(cls, code: str, indent: int) -> "Style":
        return cls(is_date_format(code), code * (set(code) == {"0"} and len(code) > 1), indent)

    def value(self, number: float, epoch: datetime) -> Value:
        if not self.is_date:
            return number_cell(number, self.zeros)
        # Small numbers are periods or times of day in a cell that is formatted as a date.
        moment = from_excel(number, epoch) if 2_000 < number < 2_900_000 else None
        if isinstance(moment, datetime):
            return date_cell(moment)
        return Unreadable(f"the number {number:g} is formatted as a date or time")
