"""A released migration imports these from here. Everything else uses `fmeca.core.languages`."""

from fmeca.core.languages import check_time_zone, language_choices

__all__ = ["check_time_zone", "language_choices"]
