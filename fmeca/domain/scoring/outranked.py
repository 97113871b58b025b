"""Failure modes that FRPN ranks below another although they are no better on any criterion."""

from collections.abc import Iterable

import numpy as np
from django.core.cache import cache
from django.db.models import Min

from fmeca.domain.scoring.ranking import Standing
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.models import FailureMode, System
from fuzzy.engine.shapes import Floats


def _distinct_scores(system: System, keys: list[str]) -> Floats:
    """A row for each distinct set of ratings: its ratings, its FRPN, and one failure mode that has it."""
    scored = system.scores.filter(rulebase_version=system.rulebase_version_id).exclude(frpn_shown=None)
    if set(keys) <= set(STANDARD_CRITERIA):  # these have columns, which group much faster than JSON does
        table = list(scored.values_list(*keys, "frpn_shown").annotate(example=Min("failure_mode")).order_by("example"))
    else:
        rows = scored.values_list("ratings", "frpn_shown").annotate(example=Min("failure_mode")).order_by("example")
        table = [(*(ratings[key] for key in keys), frpn, example) for ratings, frpn, example in rows]
    return np.array(table, float).reshape(-1, len(keys) + 2)


def outranked(system: System, standings: Iterable[Standing]) -> dict[int, FailureMode]:
    """Failure mode id → the highest-scoring mode whose ratings are all at or below its own. It is a reversal."""
    keys = [variable.key for variable in system.rulebase_version.definition.inputs]
    key = f"distinct-scores.{system.pk}.{system.stamp}.{system.rated_revision}.{system.scored_revision}"
    table = np.asarray(cache.get_or_set(key, lambda: _distinct_scores(system, keys), 3600))
    found: dict[int, int] = {}
    above: dict[tuple[float, ...], int | None] = {}
    for standing in standings:
        score = standing.score
        if score and score.frpn_shown is not None and score.rulebase_version_id == system.rulebase_version_id:
            own = tuple(score.ratings[key] for key in keys)
            if own not in above:
                higher = table[(table[:, :-2] <= own).all(axis=1) & (table[:, -2] > score.frpn_shown)]
                above[own] = int(higher[higher[:, -2].argmax(), -1]) if len(higher) else None
            if other := above[own]:
                found[standing.mode.pk] = other
    # No row has the id 0. With it, a page makes the same queries whether or not any of its rows is outranked.
    modes = {mode.pk: mode for mode in system.failure_modes.filter(pk__in={0, *found.values()})}
    return {pk: modes[other] for pk, other in found.items()}
