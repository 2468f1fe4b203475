"""Files to and from the model, a module per format."""

from deap_vega.formats.dispatch import example, read, write

__all__ = ["example", "read", "write"]
