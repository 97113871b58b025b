"""Kept for a released migration. Scoring is in `fmeca.domain.scoring`."""
