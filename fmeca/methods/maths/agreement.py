"""Where two rankings of the same failure modes disagree."""

import numpy as np
import scipy

from fuzzy.engine.shapes import Floats


def rank_ranges(scores: Floats) -> tuple[Floats, Floats]:
    """The first and last place of each score's tie, from the highest. NaN where there is no score."""
    first_places = scipy.stats.rankdata(-scores, "min", nan_policy="omit")
    last_places = scipy.stats.rankdata(-scores, "max", nan_policy="omit")
    return first_places, last_places


def disagreement(columns: list[Floats]) -> Floats:
    """For each failure mode, how many places the methods differ by, however their ties were broken.

    A coarse method ties many modes. That is not disagreement, so each tie counts as any of its places.
    Over the methods that score the mode:

        gap = max(0, the latest first place − the earliest last place)
    """
    ranges = np.array([rank_ranges(scores) for scores in columns])
    # A method that gives no score allows any place.
    first_places = np.nan_to_num(ranges[:, 0], nan=0)
    last_places = np.nan_to_num(ranges[:, 1], nan=np.inf)
    return np.asarray(np.maximum(first_places.max(axis=0) - last_places.min(axis=0), 0))


def agreement(first: Floats, second: Floats) -> float | None:
    """Kendall's tau-b, over the modes that both methods score. None if either ties them all.

    τ = (P − Q) / √((P + Q + T) × (P + Q + U)), where P pairs of modes are in the same order, Q are in the opposite
    order, T are tied by the first method alone, and U by the second alone.
    """
    scored_by_both = ~(np.isnan(first) | np.isnan(second))
    first, second = first[scored_by_both], second[scored_by_both]
    if len(set(first)) < 2 or len(set(second)) < 2:
        return None
    return round(float(scipy.stats.kendalltau(first, second).statistic), 4)
