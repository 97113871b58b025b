"""Rank stability: how far the ranking would move had the experts been a slightly different group."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from fuzzy.engine.shapes import Floats

#: The interval holds 90% of the draws.
_BEST_PERCENTILE = 5
_WORST_PERCENTILE = 95
#: Lifts a half that floating point has put just below itself, so that it still rounds up.
_ROUNDING_NUDGE = 1e-9
#: Stands in for a total weight of 0, to avoid dividing by it.
_TINY_WEIGHT = 1e-300


@dataclass(frozen=True)
class Panel:
    """The experts' ratings of one failure mode."""

    #: A row for each expert and a column for each criterion. NaN where they gave none.
    ratings: Floats
    weights: Floats
    #: The agreed ratings, which stand in where a draw has no rating of a criterion.
    agreed: Floats


@dataclass(frozen=True)
class Stability:
    #: The ranks between which 90% of the draws put the failure mode.
    best: int
    worst: int
    #: The share of the draws that put it among the top ranks.
    chance_in_top: float


def round_all_half_up(values: Floats, places: int) -> Floats:
    """⌊x × 10ᵖ + ½⌋ / 10ᵖ. NumPy's own rounding takes a half to the even digit."""
    rounded: Floats = np.floor(values * 10**places + 0.5 + _ROUNDING_NUDGE) / 10**places
    return rounded


def _weighted_mean(values: Floats, weights: Floats) -> Floats:
    """Σ w·x / Σ w over the experts of each draw. A missing rating has the weight 0."""
    total_weight = np.maximum(weights.sum(axis=1), _TINY_WEIGHT)
    return np.asarray((np.nan_to_num(values) * weights).sum(axis=1) / total_weight)


def resample(panel: Panel, method: str, draws: int, random: np.random.Generator) -> Floats:
    """The aggregate, to one decimal, of each of `draws` panels drawn from this one with replacement.

    The formulas are those of `aggregation.aggregate`. The result has a row for each draw and a column for each
    criterion.
    """
    size = len(panel.weights)
    experts = random.integers(size, size=(draws, size))
    # The axes are the draw, the expert and the criterion.
    ratings = panel.ratings[experts]
    is_rated = ~np.isnan(ratings)
    count = is_rated.sum(axis=1)

    if method in ("median", "worst"):
        # Sorting puts the missing ratings last.
        in_order = np.sort(ratings, axis=1)
        place = count // 2 if method == "median" else np.maximum(count - 1, 0)
        aggregates = np.take_along_axis(in_order, place[:, None, :], axis=1)[:, 0]
    else:
        weights = is_rated * panel.weights[experts][:, :, None]
        if method == "geometric":
            aggregates = np.exp(_weighted_mean(np.log(ratings), weights))
        else:
            aggregates = _weighted_mean(ratings, weights)
    return np.where(count > 0, round_all_half_up(aggregates, 1), panel.agreed)


def rank_stability(
    panels: Sequence[Panel], others: Floats, method: str, score: Callable[[Floats], Floats], top: int, draws: int
) -> list[Stability]:
    """The spread of each panel's rank over `draws` rankings, in each of which every panel is resampled.

    In one draw, rank = 1 + the number of higher scores. `others` are the scores of the failure modes that have no
    panel, and are the same in every draw. `score` gives −inf where there is no score.
    """
    # A fixed seed gives the same answer each time.
    random = np.random.default_rng(0)
    # A row for each panel and a column for each draw.
    scores = np.array([score(resample(panel, method, draws, random)) for panel in panels])

    ranks = 1 + len(others) - np.searchsorted(np.sort(others), scores, "right")
    for draw, drawn_scores in enumerate(scores.T):
        higher_panels = len(drawn_scores) - np.searchsorted(np.sort(drawn_scores), drawn_scores, "right")
        ranks[:, draw] += higher_panels

    best_ranks = np.percentile(ranks, _BEST_PERCENTILE, axis=1, method="lower")
    worst_ranks = np.percentile(ranks, _WORST_PERCENTILE, axis=1, method="higher")
    chances = (ranks <= top).mean(axis=1)
    return [
        Stability(int(best), int(worst), float(chance))
        for best, worst, chance in zip(best_ranks, worst_ranks, chances, strict=True)
    ]
