"""The risk of a failure mode before its actions, now, and at their targets; and what an action removes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from fmeca.core.batches import batches
from fmeca.domain.scoring.inputs import scales_of, scoring_inputs
from fmeca.methods.catalogue import MethodInfo
from fmeca.methods.maths.scores import Scores, score
from fmeca.models import Action, ActionLink, System

#: By criterion key.
Ratings = dict[str, Decimal]


def _from_json(ratings: Mapping[str, float]) -> Ratings:
    return {key: Decimal(str(value)) for key, value in ratings.items()}


def _current_ratings(system: System, mode_ids: Iterable[int]) -> dict[int, Ratings]:
    ratings_by_mode: dict[int, Ratings] = {}
    for batch in batches(set(mode_ids)):
        ratings_by_mode.update(scoring_inputs(system, batch))
    return ratings_by_mode


def _links(system: System, statuses: Iterable[str]) -> list[ActionLink]:
    """Those of active failure modes to actions with these statuses, oldest first."""
    links = ActionLink.objects.filter(action__system=system, failure_mode__archived_at=None)
    return list(links.filter(action__status__in=statuses))


def _initial_ratings(system: System) -> dict[int, Ratings]:
    links = _links(system, [*Action.OPEN, Action.Status.DONE])
    ratings_by_mode = _current_ratings(system, (link.failure_mode_id for link in links))
    # The oldest link is applied last, so it prevails.
    for link in reversed(links):
        ratings_by_mode[link.failure_mode_id] |= _from_json(link.initial)
    return ratings_by_mode


def _target_ratings(system: System) -> dict[int, Ratings]:
    links = _links(system, Action.OPEN)
    ratings_by_mode = _current_ratings(system, (link.failure_mode_id for link in links))
    for link in links:
        ratings = ratings_by_mode[link.failure_mode_id]
        for key, target in _from_json(link.target).items():
            ratings[key] = min(target, ratings.get(key, target))
    return ratings_by_mode


def ratings_at(system: System, stage: str) -> dict[int, Ratings]:
    """The ratings at that stage, by failure mode id. Those without actions are the same at every stage, and left out.

    "initial" is when its first action was planned. "target" is now, lowered to the targets of its open actions.
    """
    if stage == "initial":
        return _initial_ratings(system)
    if stage == "target":
        return _target_ratings(system)
    return {}


@dataclass(frozen=True)
class Stage:
    """A failure mode's ratings at one moment, with their scores."""

    ratings: Ratings
    scores: Scores

    def score_by(self, method: MethodInfo) -> float | None:
        value: float | None = getattr(self.scores, method.shown_field)
        return value


@dataclass(frozen=True)
class Progress:
    """One failure mode under one action."""

    link: ActionLink
    initial: Stage
    current: Stage
    #: None where no target was set.
    target: Stage | None
    #: None until the mode has been rated again.
    result: Stage | None
    #: By the system's summed method: what a done action removed, or what an open one would.
    removed: float | None

    @property
    def stages(self) -> tuple[Stage | None, ...]:
        """The initial, target, result and current stages, in that order."""
        return self.initial, self.target, self.result, self.current


class _LinkRatings(NamedTuple):
    """The full ratings at each stage of a link. What the link does not record is taken from today's."""

    initial: Ratings
    current: Ratings
    #: Just before the action was closed. While it is open, these are today's.
    before: Ratings
    target: Ratings
    result: Ratings


def _link_ratings(link: ActionLink, current: Ratings) -> _LinkRatings:
    before = current | _from_json(link.before)
    return _LinkRatings(
        initial=current | _from_json(link.initial),
        current=current,
        before=before,
        target=before | _from_json(link.target),
        result=before | _from_json(link.result),
    )


def _risk_removed(before: Stage, after: Stage | None, method: MethodInfo | None) -> float | None:
    """Score before − score after, to three decimals. None unless both are known."""
    if after is None or method is None:
        return None
    score_before = before.score_by(method)
    score_after = after.score_by(method)
    if score_before is None or score_after is None:
        return None
    return round(score_before - score_after, 3)


def _progress(action: Action, link: ActionLink, stages: list[Stage], method: MethodInfo | None) -> Progress:
    """`stages` are in the order of `_LinkRatings`."""
    initial, current, before, at_target, at_result = stages
    target = at_target if link.target else None
    result = at_result if link.result else None
    after = target if action.is_open else result
    return Progress(link, initial, current, target, result, removed=_risk_removed(before, after, method))


def progress_of(system: System, actions: Iterable[Action]) -> dict[int, list[Progress]]:
    """The progress of each action's failure modes, by action id. The actions must have their links prefetched."""
    action_links = [(action, link) for action in actions for link in action.links.all()]
    current = _current_ratings(system, (link.failure_mode_id for __, link in action_links))

    # Every stage of every link is scored in one call, which is much faster than a call for each.
    all_ratings: list[Ratings] = []
    for __, link in action_links:
        all_ratings.extend(_link_ratings(link, current[link.failure_mode_id]))
    all_scores = score(all_ratings, scales_of(system.criteria_in_use()), system.rulebase_version.definition)
    all_stages = [Stage(ratings, scores) for ratings, scores in zip(all_ratings, all_scores, strict=True)]
    stages_by_link = batches(all_stages, len(_LinkRatings._fields))

    method = system.summed_method
    by_action = defaultdict(list)
    for (action, link), stages in zip(action_links, stages_by_link, strict=True):
        by_action[action.pk].append(_progress(action, link, stages, method))
    return by_action
