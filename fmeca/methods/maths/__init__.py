"""The scoring formulas: plain functions, with no Django."""
