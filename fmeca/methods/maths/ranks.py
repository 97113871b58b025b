"""Competition ranks: 1, 2, 2, 4."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import accumulate


class Ranks:
    """A score's rank is one more than the number of higher scores."""

    def __init__(self, counts: Mapping[float, int]) -> None:
        """`counts` says how many failure modes have each score."""
        self._scores = sorted(counts)
        self._at_or_below = [0, *accumulate(counts[score] for score in self._scores)]

    @classmethod
    def among(cls, scores: Iterable[float | None]) -> "Ranks":
        return cls(Counter(score for score in scores if score is not None))

    def of(self, score: float | None) -> int | None:
        if score is None:
            return None
        total = self._at_or_below[-1]
        not_higher = self._at_or_below[bisect_right(self._scores, score)]
        return 1 + total - not_higher
