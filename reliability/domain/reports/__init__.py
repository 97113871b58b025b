"""This app's sections of the report."""
