"""Importing a breakdown log."""
