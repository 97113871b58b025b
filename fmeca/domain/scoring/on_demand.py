"""Scores computed now from the agreed ratings, for a record that must not depend on whether a worker is late."""

from dataclasses import dataclass
from decimal import Decimal

from fmeca.core.batches import batches
from fmeca.domain.scoring.inputs import scales_of, scoring_inputs
from fmeca.domain.scoring.ranking import RANKED_FIELD, active_modes
from fmeca.methods.maths.ranks import Ranks
from fmeca.methods.maths.scores import Scores, score, with_codes
from fmeca.models import Method, System
from fuzzy.engine.definition import Definition


@dataclass(frozen=True)
class ScoredMode:
    ratings: dict[str, Decimal]
    scores: Scores
    rank: int | None


def score_now(
    system: System, rulebase: Definition | None = None, method: Method | None = None
) -> dict[int, ScoredMode]:
    """By failure mode id. The rulebase and the ranking method are the system's unless others are given."""
    ratings: dict[int, dict[str, Decimal]] = {}
    for mode_ids in batches(list(active_modes(system).values_list("pk", flat=True))):
        ratings |= scoring_inputs(system, mode_ids)

    rows = list(ratings.values())
    scales = scales_of(system.criteria_in_use())
    all_scores = score(rows, scales, rulebase or system.rulebase_version.definition)
    if Method.CODE in system.methods:
        all_scores = with_codes(rows, all_scores)

    field = RANKED_FIELD[method or system.ranking_method]
    ranks = Ranks.among(getattr(scores, field) for scores in all_scores)
    return {
        mode_id: ScoredMode(ratings[mode_id], scores, ranks.of(getattr(scores, field)))
        for mode_id, scores in zip(ratings, all_scores, strict=True)
    }
