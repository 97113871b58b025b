"""Importing a file: its preview, its writing and its undoing."""
