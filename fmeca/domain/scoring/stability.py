"""Rank stability of a system, from its experts' current ratings."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from django.core.cache import cache
from django.db.models import Count, Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.domain.scoring.inputs import scales_of, weights_of
from fmeca.domain.scoring.ranking import RANKED_FIELD
from fmeca.methods.maths.scales import input_scale
from fmeca.methods.maths.scores import rpn_keys
from fmeca.methods.maths.stability import Panel, Stability, rank_stability
from fmeca.models import ExpertRating, FailureMode, Method, System
from fuzzy.engine.evaluator import Evaluator
from fuzzy.engine.shapes import Floats
from fuzzy.engine.terms import decimals

MOST_PANELS = 10_000


@dataclass(frozen=True)
class Report:
    draws: int
    #: By failure mode id, for those that several experts have rated.
    modes: dict[int, Stability]


def _current(system: System) -> QuerySet[ExpertRating]:
    return ExpertRating.objects.filter(criterion__system=system, is_current=True).exclude(value=None)


def with_several_experts(system: System) -> QuerySet[FailureMode]:
    """Mode by mode, so that asking for the first few does not read every rating."""
    own = ExpertRating.objects.filter(failure_mode=OuterRef("pk"), is_current=True).exclude(value=None)
    several = own.values("criterion").annotate(count=Count("*")).filter(count__gt=1)
    return system.failure_modes.filter(Exists(several), archived_at=None)


def count_panels(system: System, most: int) -> int:
    """It stops counting just past `most`."""
    return with_several_experts(system).values("pk")[: most + 1].count()


def stability_of(system: System, by: str, top: int) -> Report:
    key = f"stability.{system.pk}.{system.state}.{by}.{top}"
    report: Report = cache.get_or_set(key, lambda: _compute(system, by, top), 3600)  # type: ignore[assignment]
    return report


def _compute(system: System, by: str, top: int) -> Report:
    criteria, weights, rulebase = system.criteria_in_use(), weights_of(system), system.rulebase_version.definition
    scales = scales_of(criteria)
    keys = [v.key for v in rulebase.inputs] if by == Method.FRPN else rpn_keys(scales)
    scored = system.scores.exclude(**{RANKED_FIELD[by]: None})
    rated = with_several_experts(system)
    if count_panels(system, MOST_PANELS) > MOST_PANELS:
        raise invalid("stability", _("Rank stability covers %(most)s failure modes at most.") % {"most": MOST_PANELS})
    agreed = dict(scored.filter(failure_mode__in=rated).values_list("failure_mode", "ratings"))
    if system.stale or not agreed:
        return Report(0, {})

    ballots: dict[int, dict[tuple[int | None, int | None], list[float]]] = defaultdict(dict)
    found = _current(system).filter(failure_mode__in=rated, criterion__key__in=keys).order_by("failure_mode", "pk")
    for mode, expert, vote, key, value in found.values_list(
        "failure_mode", "expert", "vote", "criterion__key", "value"
    ):
        if value and mode in agreed and weights[expert] > 0:
            ballot = ballots[mode].setdefault((expert, None if expert else vote), [np.nan] * len(keys))
            ballot[keys.index(key)] = float(value)
    panels = {
        mode: Panel(
            np.array(list(panel.values())),
            np.array([float(weights[expert]) for expert, __ in panel]),
            np.array([agreed[mode][key] for key in keys]),
        )
        for mode, panel in ballots.items()
        if len(panel) > 1
    }
    if not panels:
        return Report(0, {})
    evaluator, places = Evaluator(rulebase), decimals(rulebase)

    def score(ratings: Floats) -> Floats:
        if by == Method.RPN:
            return np.asarray(ratings.prod(axis=1).round(8))
        distinct, back = np.unique(ratings, axis=0, return_inverse=True)
        for column, variable in zip(distinct.T, rulebase.inputs, strict=True):
            scale = scales[variable.key]
            target = input_scale(scale, variable.low, variable.high)
            column[:] = np.interp(column, (scale.low, scale.high), (target.low, target.high))
        shown = np.floor(evaluator(distinct).round(places + 3) * 10**places + 0.5 + 1e-9) / 10**places
        return np.asarray(np.ma.filled(shown, -np.inf)[back.ravel()])

    others = [value for mode, value in scored.values_list("failure_mode", RANKED_FIELD[by]) if mode not in panels]
    draws = 1000 if len(panels) <= 1000 else 200
    results = rank_stability(list(panels.values()), np.array(others), system.aggregation, score, top, draws)
    return Report(draws, dict(zip(panels, results, strict=True)))
