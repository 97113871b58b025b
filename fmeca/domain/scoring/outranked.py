"""Failure modes that FRPN ranks below another although they are no better on any criterion."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from django.core.cache import cache
from django.db.models import Min

from fmeca.domain.scoring.ranking import Standing
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.models import FailureMode, System
from fuzzy.engine.shapes import Floats

_CACHE_SECONDS = 3600


@dataclass(frozen=True)
class _DistinctRatings:
    """Each distinct set of ratings in a system, with its FRPN and one failure mode that has it."""

    #: A row for each set, and a column for each input of the rulebase.
    ratings: Floats
    frpns: Floats
    mode_ids: Floats

    def outranking_mode_id(self, ratings: tuple[float, ...], frpn: float) -> int | None:
        """The mode with the highest FRPN above this one, among those with no rating above these."""
        outranks = (self.ratings <= ratings).all(axis=1) & (self.frpns > frpn)
        if not outranks.any():
            return None
        highest = self.frpns[outranks].argmax()
        return int(self.mode_ids[outranks][highest])


def _read_table(system: System, keys: list[str]) -> Floats:
    """A row for each distinct set of ratings: the ratings, then the FRPN, then a failure mode's id."""
    scored = system.scores.filter(rulebase_version=system.rulebase_version_id).exclude(frpn_shown=None)
    if set(keys) <= set(STANDARD_CRITERIA):  # these have columns, which group much faster than JSON does
        table = list(scored.values_list(*keys, "frpn_shown").annotate(example=Min("failure_mode")).order_by("example"))
    else:
        rows = scored.values_list("ratings", "frpn_shown").annotate(example=Min("failure_mode")).order_by("example")
        table = [(*(ratings[key] for key in keys), frpn, example) for ratings, frpn, example in rows]
    return np.array(table, float).reshape(-1, len(keys) + 2)


def _distinct_ratings(system: System, keys: list[str]) -> _DistinctRatings:
    cache_key = f"distinct-scores.{system.pk}.{system.stamp}.{system.rated_revision}.{system.scored_revision}"
    table = np.asarray(cache.get_or_set(cache_key, lambda: _read_table(system, keys), _CACHE_SECONDS))
    return _DistinctRatings(ratings=table[:, :-2], frpns=table[:, -2], mode_ids=table[:, -1])


def outranked(system: System, standings: Iterable[Standing]) -> dict[int, FailureMode]:
    """Failure mode id → the mode with the highest FRPN above its own, although none of its ratings is higher.

    Each of these is a reversal by the rulebase. A mode that nothing outranks is left out.
    """
    keys = [variable.key for variable in system.rulebase_version.definition.inputs]
    distinct = _distinct_ratings(system, keys)

    outranking_ids: dict[int, int] = {}
    by_ratings: dict[tuple[float, ...], int | None] = {}
    for standing in standings:
        score = standing.score
        if score is None or score.frpn_shown is None or score.rulebase_version_id != system.rulebase_version_id:
            continue
        ratings = tuple(score.ratings[key] for key in keys)
        if ratings not in by_ratings:
            by_ratings[ratings] = distinct.outranking_mode_id(ratings, score.frpn_shown)
        if other_id := by_ratings[ratings]:
            outranking_ids[standing.mode.pk] = other_id

    # No row has the id 0. With it, a page makes the same queries whether or not any of its rows is outranked.
    modes = {mode.pk: mode for mode in system.failure_modes.filter(pk__in={0, *outranking_ids.values()})}
    return {mode_id: modes[other_id] for mode_id, other_id in outranking_ids.items()}
