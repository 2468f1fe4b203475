"""Python values as MS Project's elements."""

from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from fractions import Fraction

from deap_vega.formats.planning.msproject.records import moment_field
from deap_vega.formats.planning.xml_file import escape, markup

Value = str | int | Fraction | Decimal | datetime | None


def fields(**values: Value) -> str:
    """In the order given, which must be the schema's. None is left out."""
    return "".join(markup(tag, _text(own)) for tag, own in values.items() if own is not None)


def group(tag: str, members: Iterable[str]) -> str:
    """With a line for each member. Nothing if there are none."""
    lines = "".join(f"\n{member}" for member in members)
    return markup(tag, f"{lines}\n") if lines else ""


def _text(value: Value) -> str:
    if isinstance(value, datetime):
        return moment_field(value)
    if isinstance(value, Fraction | Decimal):
        return f"{float(value):.6f}".rstrip("0").rstrip(".")
    return str(int(value)) if isinstance(value, int) else escape(str(value))
