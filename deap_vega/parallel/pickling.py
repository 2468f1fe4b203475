"""Pickling for other processes, which may never have run the user's script or notebook."""

import io
import pickle
from typing import Any

import cloudpickle
from deap import creator

from deap_vega.model import InputError


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    """Lambdas and a script's functions travel whole, and so do the types made with `creator`."""

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, creator.MetaCreator) and "reduce_args" in vars(value):
            return _created, value.reduce_args
        return super().reducer_override(value)


def _created(name: str, base: type, attributes: dict[str, Any]) -> Any:
    """DEAP's own unpickling would replace a type that is already there with a twin."""
    known = getattr(creator, name, None)
    if known is not None and known.reduce_args == (name, base, attributes):
        return known
    return creator.meta_create(name, base, attributes)


def dumps(value: object) -> bytes:
    file = io.BytesIO()
    try:
        _Pickler(file, pickle.HIGHEST_PROTOCOL).dump(value)
    except (pickle.PicklingError, TypeError, NotImplementedError, RuntimeError) as error:
        raise InputError(
            f"the work cannot be sent to other processes ({error}); use one worker"
        ) from error
    return file.getvalue()
