"""The mathematics of fuzzy inference: plain functions on frozen dataclasses and arrays."""
