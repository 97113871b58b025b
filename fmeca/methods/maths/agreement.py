"""Where two rankings of the same failure modes disagree."""

import numpy as np
import scipy

from fuzzy.engine.shapes import Floats


def rank_ranges(scores: Floats) -> tuple[Floats, Floats]:
    """The first and last place of each score's tie, from the highest. NaN where there is no score."""
    first, last = (scipy.stats.rankdata(-scores, method, nan_policy="omit") for method in ("min", "max"))
    return first, last


def disagreement(columns: list[Floats]) -> Floats:
    """For each failure mode, how many places the methods differ by, however their ties were broken.

    A coarse method ties many modes. That is not disagreement, so each tie counts as any of its places.
    """
    ranges = np.array([rank_ranges(scores) for scores in columns])
    firsts, lasts = np.nan_to_num(ranges[:, 0], nan=0), np.nan_to_num(ranges[:, 1], nan=np.inf)
    return np.asarray(np.maximum(firsts.max(axis=0) - lasts.min(axis=0), 0))


def agreement(first: Floats, second: Floats) -> float | None:
    """Kendall's tau-b, over the modes that both score. None if either ties them all."""
    both = ~(np.isnan(first) | np.isnan(second))
    if len(set(first[both])) < 2 or len(set(second[both])) < 2:
        return None
    return round(float(scipy.stats.kendalltau(first[both], second[both]).statistic), 4)
