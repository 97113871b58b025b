"""Rulebases and fuzzy inference. Nothing here knows of failure modes."""
