"""Subsets, elements, failure modes and their ratings."""
