"""Exports repeat a few durations, dates and names in thousands of rows. Each is parsed once."""

from collections.abc import Callable
from functools import cache, cached_property, partial
from typing import Concatenate, ParamSpec, TypeVar, cast

Owner = TypeVar("Owner")
Result = TypeVar("Result")
Arguments = ParamSpec("Arguments")


def remembered(
    method: Callable[Concatenate[Owner, Arguments], Result],
) -> "cached_property[Callable[Arguments, Result]]":
    """A method whose results are kept for as long as its object is."""
    return cached_property(
        lambda owner: cast("Callable[Arguments, Result]", cache(partial(method, owner)))
    )
