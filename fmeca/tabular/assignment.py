"""Gives a table's columns their meanings together, so that each meaning goes to the column that fits it best."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from fmeca.tabular.columns import Column


@dataclass(frozen=True)
class Claim:
    """A meaning that a column could have."""

    column: Column
    meaning: str
    #: How well its heading and its values suit the meaning, on the vocabulary's scale: 100 for an exact heading.
    fit: float


def assign_meanings(columns: Sequence[Column], claims: Iterable[Claim], may_repeat: Callable[[Claim], bool]) -> None:
    """Serves the best fits first, and then from left to right. A column gets the first of its meanings that is free.

    What someone has chosen stays. `may_repeat` says whether a claim holds though another column has its meaning.
    """
    settled = {column for column in columns if column.chosen}
    taken_meanings = {column.meaning for column in settled}
    for claim in sorted(claims, key=lambda claim: (-claim.fit, claim.column.index)):
        if claim.column in settled:
            continue
        if claim.meaning not in taken_meanings or may_repeat(claim):
            claim.column.meaning = claim.meaning
            taken_meanings.add(claim.meaning)
            settled.add(claim.column)
