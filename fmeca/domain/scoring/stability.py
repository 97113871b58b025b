"""Rank stability of a system, from its experts' current ratings."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import NamedTuple

import numpy as np
from django.core.cache import cache
from django.db.models import Count, Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.domain.scoring.inputs import scales_of, weights_of
from fmeca.domain.scoring.ranking import RANKED_FIELD
from fmeca.methods.maths.scales import Scale, input_scale
from fmeca.methods.maths.scores import FRPN_EXTRA_PLACES, rpn_keys
from fmeca.methods.maths.stability import Panel, Stability, rank_stability, round_all_half_up
from fmeca.models import ExpertRating, FailureMode, Method, System
from fuzzy.engine.definition import Definition
from fuzzy.engine.evaluator import Evaluator
from fuzzy.engine.shapes import Floats
from fuzzy.engine.terms import decimals

#: A panel is the experts of one failure mode. Only a mode that several experts have rated has one.
MOST_PANELS = 10_000
#: The methods whose ranking can be resampled.
METHODS = (Method.FRPN, Method.RPN)
#: The chance that is given is of being among this many highest ranks.
DEFAULT_TOP = 5
LARGEST_TOP = 1000

#: With more panels than this, a ranking is resampled only when someone asks.
_MOST_PANELS_UNASKED = 100
_DRAWS = 1000
#: With more panels than this, fewer draws keep the wait short.
_MANY_PANELS = 1000
_DRAWS_FOR_MANY_PANELS = 200
_CACHE_SECONDS = 3600


@dataclass(frozen=True)
class StabilityReport:
    draws: int
    #: By failure mode id, for those that several experts have rated.
    modes: dict[int, Stability]


@dataclass(frozen=True)
class ModeStability:
    id: int
    ref: str
    stability: Stability


@dataclass(frozen=True)
class RankingStability:
    """What goes with a ranking: its stability if that was worked out, and whether it can be asked for."""

    report: StabilityReport | None
    has_panels: bool
    too_many_panels: bool


class _Rater(NamedTuple):
    """A member of the team or, for a guest and in an anonymous meeting, a vote."""

    expert_id: int | None
    vote_id: int | None


def with_several_experts(system: System) -> QuerySet[FailureMode]:
    """It tests each failure mode in turn, so that asking for the first few does not read every rating."""
    ratings = ExpertRating.objects.filter(failure_mode=OuterRef("pk"), is_current=True).exclude(value=None)
    rated_by_several = ratings.values("criterion").annotate(count=Count("*")).filter(count__gt=1)
    return system.failure_modes.filter(Exists(rated_by_several), archived_at=None)


def count_panels(system: System, most: int) -> int:
    """It stops counting just past `most`."""
    return with_several_experts(system).values("pk")[: most + 1].count()


def stability_of(system: System, by: str, top: int) -> StabilityReport:
    """The report is empty while the scores are stale."""
    cache_key = f"stability.{system.pk}.{system.state}.{by}.{top}"
    report: StabilityReport | None = cache.get(cache_key)
    if report is None:
        report = _compute_report(system, by, top)
        cache.set(cache_key, report, _CACHE_SECONDS)
    return report


def nearest_allowed_top(top: int | None) -> int:
    if top is None:
        return DEFAULT_TOP
    return min(max(top, 1), LARGEST_TOP)


def stability_for_ranking(system: System, by: str, top: int, *, asked: bool) -> RankingStability:
    """Resampling takes time, so a small study gets it at once, and a larger one only when it is `asked` for."""
    if by not in METHODS:
        return RankingStability(report=None, has_panels=False, too_many_panels=False)

    limit = MOST_PANELS if asked else _MOST_PANELS_UNASKED
    panels = count_panels(system, limit)
    report = stability_of(system, by, top) if 0 < panels <= limit else None
    return RankingStability(report, has_panels=panels > 0, too_many_panels=panels > MOST_PANELS)


def list_by_best_rank(system: System, report: StabilityReport) -> list[ModeStability]:
    refs = dict(with_several_experts(system).values_list("pk", "ref"))
    modes = [ModeStability(pk, refs.get(pk, ""), stability) for pk, stability in report.modes.items()]
    return sorted(modes, key=lambda mode: (mode.stability.best, mode.stability.worst, mode.id))


def _compute_report(system: System, by: str, top: int) -> StabilityReport:
    if count_panels(system, MOST_PANELS) > MOST_PANELS:
        raise invalid("stability", _("Rank stability covers %(most)s failure modes at most.") % {"most": MOST_PANELS})

    scales = scales_of(system.criteria_in_use())
    rulebase = system.rulebase_version.definition
    keys = [variable.key for variable in rulebase.inputs] if by == Method.FRPN else rpn_keys(scales)

    scored = system.scores.exclude(**{RANKED_FIELD[by]: None})
    agreed = dict(scored.filter(failure_mode__in=with_several_experts(system)).values_list("failure_mode", "ratings"))
    weights = weights_of(system)
    if system.stale or not agreed:
        return StabilityReport(draws=0, modes={})
    panels = _read_panels(system, keys, agreed, weights)
    if not panels:
        return StabilityReport(draws=0, modes={})

    score: Callable[[Floats], Floats]
    if by == Method.FRPN:
        score = partial(_frpns, scales=scales, rulebase=rulebase, evaluator=Evaluator(rulebase))
    else:
        score = _rpns
    stored_scores = scored.values_list("failure_mode", RANKED_FIELD[by])
    others = np.array([value for mode_id, value in stored_scores if mode_id not in panels])
    draws = _DRAWS if len(panels) <= _MANY_PANELS else _DRAWS_FOR_MANY_PANELS
    results = rank_stability(list(panels.values()), others, system.aggregation, score, top, draws)
    return StabilityReport(draws, dict(zip(panels, results, strict=True)))


def _read_panels(
    system: System,
    keys: Sequence[str],
    agreed: Mapping[int, Mapping[str, float]],
    weights: Mapping[int | None, Decimal],
) -> dict[int, Panel]:
    """By failure mode id, for the modes in `agreed` that have more than one expert whose ratings count."""
    current = ExpertRating.objects.filter(criterion__system=system, is_current=True).exclude(value=None)
    wanted = current.filter(failure_mode__in=with_several_experts(system), criterion__key__in=keys)
    rows = wanted.order_by("failure_mode", "pk").values_list(
        "failure_mode", "expert", "vote", "criterion__key", "value"
    )

    # Each rater's values are in the order of `keys`, with NaN where they gave none.
    ratings_by_mode: dict[int, dict[_Rater, list[float]]] = defaultdict(dict)
    for mode_id, expert_id, vote_id, key, value in rows:
        if value and mode_id in agreed and weights[expert_id] > 0:
            rater = _Rater(expert_id, None if expert_id else vote_id)
            values = ratings_by_mode[mode_id].setdefault(rater, [np.nan] * len(keys))
            values[keys.index(key)] = float(value)

    panels = {}
    for mode_id, by_rater in ratings_by_mode.items():
        if len(by_rater) > 1:
            panels[mode_id] = Panel(
                ratings=np.array(list(by_rater.values())),
                weights=np.array([float(weights[rater.expert_id]) for rater in by_rater]),
                agreed=np.array([agreed[mode_id][key] for key in keys]),
            )
    return panels


def _rpns(ratings: Floats) -> Floats:
    """The product of each row, without the noise of floating point, which could split a tie."""
    return np.asarray(ratings.prod(axis=1).round(8))


def _frpns(ratings: Floats, *, scales: Mapping[str, Scale], rulebase: Definition, evaluator: Evaluator) -> Floats:
    """The FRPN of each row, rounded as stored scores are. It is −inf where no rule fires."""
    # Many draws are the same, so each distinct row is evaluated once.
    points, point_of_row = np.unique(ratings, axis=0, return_inverse=True)
    for column, variable in zip(points.T, rulebase.inputs, strict=True):
        scale = scales[variable.key]
        target = input_scale(scale, variable.low, variable.high)
        column[:] = np.interp(column, (scale.low, scale.high), (target.low, target.high))

    places = decimals(rulebase)
    frpns = round_all_half_up(evaluator(points).round(places + FRPN_EXTRA_PLACES), places)
    return np.asarray(np.ma.filled(frpns, -np.inf)[point_of_row.ravel()])
