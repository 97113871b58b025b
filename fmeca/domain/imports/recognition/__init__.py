"""Recognising an FMECA worksheet in a table file. It needs no database."""
