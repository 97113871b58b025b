"""The risk of a failure mode before its actions, now, and at their targets; and what an action removes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal

from fmeca.core.batches import batches
from fmeca.domain.scoring.store import scales_of, scoring_inputs
from fmeca.methods.maths.scores import Scores, score
from fmeca.models import Action, ActionLink, System

Ratings = dict[str, Decimal]


def decimals(ratings: Mapping[str, float]) -> Ratings:
    return {key: Decimal(str(value)) for key, value in ratings.items()}


def _current(system: System, mode_ids: Iterable[int]) -> dict[int, Ratings]:
    return {pk: ratings for ids in batches(set(mode_ids)) for pk, ratings in scoring_inputs(system, ids).items()}


def ratings_at(system: System, stage: str) -> dict[int, Ratings]:
    """By id, for the failure modes that have actions. The others are the same at every stage.

    "initial" is when its first action was planned. "target" is now, lowered to the targets of its open actions.
    """
    if stage == "current":
        return {}
    links = ActionLink.objects.filter(action__system=system, failure_mode__archived_at=None)
    links = links.filter(action__status__in=Action.OPEN if stage == "target" else [*Action.OPEN, Action.Status.DONE])
    by_mode: dict[int, list[ActionLink]] = defaultdict(list)
    for link in links:
        by_mode[link.failure_mode_id].append(link)
    result = _current(system, by_mode)
    for pk, own in by_mode.items():
        for link in reversed(own):
            if stage == "initial":
                result[pk] |= decimals(link.initial)
            else:
                result[pk] |= {key: min(v, result[pk].get(key, v)) for key, v in decimals(link.target).items()}
    return result


@dataclass(frozen=True)
class Stage:
    ratings: Ratings
    scores: Scores


@dataclass(frozen=True)
class Progress:
    """One failure mode under one action."""

    link: ActionLink
    initial: Stage
    current: Stage
    #: None where no target was set, or the mode has not been rated again.
    target: Stage | None
    result: Stage | None
    #: By the system's summed method: what a done action removed, or what an open one would.
    removed: float | None

    @property
    def stages(self) -> tuple[Stage | None, ...]:
        return self.initial, self.target, self.result, self.current


def progress_of(system: System, actions: Iterable[Action]) -> dict[int, list[Progress]]:
    """By action id. The actions must come with their links."""
    pairs = [(action, link) for action in actions for link in action.links.all()]
    now = _current(system, (link.failure_mode_id for __, link in pairs))
    scales, rows = scales_of(system.criteria_in_use()), []
    for __, link in pairs:
        current = now[link.failure_mode_id]
        before = current | decimals(link.before)
        rows += [
            current | decimals(link.initial),
            current,
            before | decimals(link.target),
            before | decimals(link.result),
            before,
        ]
    stages = [Stage(*pair) for pair in zip(rows, score(rows, scales, system.rulebase_version.definition), strict=True)]
    method, result = system.summed_method, defaultdict(list)
    for number, (action, link) in enumerate(pairs):
        initial, current_stage, target, after, before_stage = stages[5 * number : 5 * number + 5]
        end = (target if link.target else None) if action.is_open else after if link.result else None
        ends = [getattr(stage.scores, method.shown) for stage in (before_stage, end) if stage and method]
        removed = round(ends[0] - ends[1], 3) if len(ends) == 2 and None not in ends else None
        result[action.pk].append(
            Progress(
                link, initial, current_stage, target if link.target else None, after if link.result else None, removed
            )
        )
    return result
