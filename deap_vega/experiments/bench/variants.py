"""An algorithm with settings of its own, such as `tuned:viruses=0,islands=1`."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from deap_vega.evolution.parameters import Parameters
from deap_vega.formats.files import quote
from deap_vega.islands.settings import Settings
from deap_vega.model import InputError

_COUNTS = ("generations", "schedules", "workers", "islands", "population", "viruses")
_SHARES = tuple(field.name for field in fields(Parameters))
_OPTIONS = ("time_limit", *_COUNTS, *_SHARES)


def parse_variant(text: str, shared: Mapping[str, Any]) -> Settings:
    """`shared` holds the settings of all variants, which a variant's own replace."""
    algorithm, _, options = text.partition(":")
    try:
        pairs = [_option(option) for option in options.split(",")] if options else []
        own: dict[str, Any] = dict(pairs)
        if len(own) < len(pairs):
            raise InputError("a setting is given twice")
        parameters = Parameters(**{name: own.pop(name) for name in _SHARES if name in own})
        return Settings(algorithm=algorithm, parameters=parameters, **{**shared, **own})
    except InputError as error:
        raise error.within(f"--algorithm {text}") from None


def _option(option: str) -> tuple[str, float]:
    flag, _, value = option.partition("=")
    name = flag.strip().replace("-", "_")
    if name not in _OPTIONS:
        known = ", ".join(_OPTIONS).replace("_", "-")
        raise InputError(f"{quote(flag)} is not a setting (known: {known})")
    try:
        return name, int(value) if name in _COUNTS else float(value)
    except ValueError:
        kind = "a whole number" if name in _COUNTS else "a number"
        raise InputError(f"{flag} takes {kind}, not {quote(value)}") from None
