"""Gives a table's columns their meanings together, so that each meaning goes to the column that fits it best."""

from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass

from fmeca.tabular.columns import Column
from fmeca.tabular.questions import Confidence
from fmeca.tabular.vocabulary import STRONG

#: Two hints fit as well as each other if they are within this many points.
_RIVAL_MARGIN = 5


@dataclass(frozen=True)
class Claim:
    """A meaning that a column could have."""

    column: Column
    meaning: str
    #: How well its heading and its values suit the meaning, on the vocabulary's scale: 100 for an exact heading.
    fit: float
    #: A lower tier is served first whatever the fits, as an actual date is before a planned one.
    tier: int = 0
    #: If it is not given, a whole heading is sure, and a part of one is likely.
    confidence: Confidence | None = None

    def grant(self) -> None:
        by_fit = Confidence.SURE if self.fit >= STRONG else Confidence.LIKELY
        self.column.settle(self.meaning, self.confidence or by_fit)

    def is_as_good_as(self, winner: "Claim") -> bool:
        if self.tier != winner.tier:
            return False
        return self.fit >= winner.fit - _RIVAL_MARGIN


def assign_meanings(
    columns: Sequence[Column],
    claims: Iterable[Claim],
    may_repeat: Callable[[Claim], bool],
    contested: Container[str] = (),
    pointed_out: Container[str] = (),
) -> None:
    """Serves the best fits first, and then from left to right. A column gets the first of its meanings that is free.

    What someone has chosen stays. `may_repeat` says whether a claim holds though another column has its meaning.
    The `contested` meanings change the result: a column that is left without one, though it fits as well as the
    column that got it and has other values, is that column's rival. For a meaning that is `pointed_out`, it is
    a runner-up.
    """
    settled = {column for column in columns if column.chosen}
    taken_meanings = {column.meaning for column in settled}
    winners: dict[str, Claim] = {}
    losers = []
    for claim in sorted(claims, key=lambda claim: (claim.tier, -claim.fit, claim.column.index)):
        if claim.column in settled:
            continue
        if claim.meaning not in taken_meanings:
            winners[claim.meaning] = claim
        elif not may_repeat(claim):
            losers.append(claim)
            continue
        claim.grant()
        taken_meanings.add(claim.meaning)
        settled.add(claim.column)

    for claim in losers:
        winner = winners.get(claim.meaning)
        if winner is None or claim.column in settled:
            continue
        if claim.meaning in contested:
            _note_rival(winner, claim, winner.column.rivals)
        elif claim.meaning in pointed_out:
            _note_rival(winner, claim, winner.column.runners_up)


def _note_rival(winner: Claim, loser: Claim, rivals: list[Column]) -> None:
    rival = loser.column
    if rival not in rivals and rival.filled and loser.is_as_good_as(winner) and not rival.agrees_with(winner.column):
        rivals.append(rival)
