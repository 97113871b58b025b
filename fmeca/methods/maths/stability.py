"""Rank stability: how far the ranking would move had the experts been a slightly different group."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from fuzzy.engine.shapes import Floats

#: The interval holds 90% of the draws.
_INTERVAL = 5, 95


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
    best: int
    worst: int
    chance_in_top: float


def resample(panel: Panel, method: str, draws: int, random: np.random.Generator) -> Floats:
    """The aggregate, to one decimal, of each of `draws` panels drawn from this one with replacement."""
    chosen = random.integers(len(panel.weights), size=(draws, len(panel.weights)))
    values = panel.ratings[chosen]
    given = ~np.isnan(values)
    count = given.sum(axis=1)
    if method in ("median", "worst"):
        place = count // 2 if method == "median" else np.maximum(count - 1, 0)
        result = np.take_along_axis(np.sort(values, axis=1), place[:, None, :], axis=1)[:, 0]
    else:
        weights = given * panel.weights[chosen][:, :, None]
        terms = np.nan_to_num(np.log(values) if method == "geometric" else values)
        result = (terms * weights).sum(axis=1) / np.maximum(weights.sum(axis=1), 1e-300)
        result = np.exp(result) if method == "geometric" else result
    return np.where(count > 0, np.floor(result * 10 + 0.5 + 1e-9) / 10, panel.agreed)


def rank_stability(
    panels: Sequence[Panel], others: Floats, method: str, score: Callable[[Floats], Floats], top: int, draws: int
) -> list[Stability]:
    """`others` are the scores of the failure modes that have no panel. `score` gives −inf where there is none."""
    random = np.random.default_rng(0)
    scores = np.array([score(resample(panel, method, draws, random)) for panel in panels])
    fixed = np.sort(others)
    ranks = 1 + len(fixed) - np.searchsorted(fixed, scores, "right")
    for draw, column in enumerate(scores.T):
        ranks[:, draw] += len(column) - np.searchsorted(np.sort(column), column, "right")
    best = np.percentile(ranks, _INTERVAL[0], axis=1, method="lower")
    worst = np.percentile(ranks, _INTERVAL[1], axis=1, method="higher")
    return [
        Stability(int(a), int(b), float(p)) for a, b, p in zip(best, worst, (ranks <= top).mean(axis=1), strict=True)
    ]
