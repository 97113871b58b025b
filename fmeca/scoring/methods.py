"""A released migration imports this from here. Everything else uses `fmeca.methods.catalogue`."""

from fmeca.methods.catalogue import default_methods

__all__ = ["default_methods"]
