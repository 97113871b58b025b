"""This app's part of the example systems."""
