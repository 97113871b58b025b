"""The critical items list: each critical failure mode needs an action, or a recorded acceptance of its risk.

One that an app's `CriticalRule` makes critical needs what that rule asks for instead.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Literal, overload

from django.db.models import Q, QuerySet, TextChoices
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fmeca.core.batches import batches
from fmeca.domain import registry
from fmeca.domain.registry import Ruling, Shortfall
from fmeca.domain.scoring import ranking
from fmeca.models import Acceptance, Action, ActionLink, FailureMode, System

#: Few enough that `in_bulk` takes one query on SQLite.
_MODES_PER_QUERY = 900


class CoverState(TextChoices):
    ACTION = "action", _("An action is open")
    ACCEPTED = "accepted", _("Risk accepted")
    REVIEW = "review", _("To rate again after an action")
    EXPIRED = "expired", _("Its acceptance has run out")
    WORSE = "worse", _("Rated worse since it was accepted")
    NOT_ENOUGH = "not_enough", _("Still critical after its actions")
    NOTHING = "nothing", _("No action and no acceptance")
    RULE_MET = "rule_met", _("Covered")
    RULE_NOT_MET = "rule_not_met", _("Not covered")


_COVERED_STATES = (CoverState.ACTION, CoverState.ACCEPTED, CoverState.REVIEW, CoverState.RULE_MET)


@dataclass(frozen=True)
class Verdict:
    """A sentence about a failure mode's cover."""

    kind: Literal["at_risk", "to_review", "empty"]
    text: str


@dataclass(frozen=True)
class Cover:
    """What is being done about one failure mode's risk."""

    mode: FailureMode
    #: Those that are not cancelled.
    actions: list[Action]
    #: The latest that has not been withdrawn, whether or not it still holds.
    acceptance: Acceptance | None
    #: If an app's rule makes it critical. That alone then decides whether it is covered.
    ruling: Ruling | None

    @property
    def shortfalls(self) -> Sequence[Shortfall]:
        return self.ruling.shortfalls if self.ruling else ()

    @property
    def covered_by(self) -> str:
        return self.ruling.covered_by if self.ruling else ""

    @property
    def cautions(self) -> Sequence[str]:
        return self.ruling.cautions if self.ruling else ()

    @property
    def acceptance_warning(self) -> str:
        """Says that accepting its risk does not cover it, where that is so."""
        rule = registry.critical_rule()
        return str(rule.acceptance_warning) if rule and self.ruling else ""

    @property
    def lapse(self) -> CoverState | None:
        """Why the acceptance no longer holds. None while it does, and if there is none."""
        if self.acceptance is None:
            return None
        if self.acceptance.until < timezone.localdate():
            return CoverState.EXPIRED
        current_ratings = self.mode.score.ratings if hasattr(self.mode, "score") else {}
        for key, accepted in self.acceptance.ratings.items():
            if key in current_ratings and current_ratings[key] > accepted:
                return CoverState.WORSE
        return None

    @property
    def is_accepted(self) -> bool:
        """Whether it has an acceptance that still holds."""
        return self.acceptance is not None and self.lapse is None

    @property
    def state(self) -> CoverState:
        if self.shortfalls:
            return CoverState.RULE_NOT_MET
        if self.ruling:
            return CoverState.RULE_MET
        if any(action.is_open for action in self.actions):
            return CoverState.ACTION
        if self.is_accepted:
            return CoverState.ACCEPTED
        if self.mode.to_review:
            return CoverState.REVIEW
        if self.lapse:
            return self.lapse
        if self.actions:
            return CoverState.NOT_ENOUGH
        return CoverState.NOTHING

    @property
    def state_label(self) -> str:
        if self.cautions:
            return str(_("Covered, with warnings"))
        return str(self.state.label)

    @property
    def covered(self) -> bool:
        return self.state in _COVERED_STATES

    @property
    def list_verdict(self) -> Verdict | None:
        """The verdict in the critical items list. None where what covers it speaks for itself."""
        if not self.covered:
            return Verdict("at_risk", self.state_label)
        if self.state == CoverState.REVIEW or self.cautions:
            return Verdict("to_review", self.state_label)
        return None

    def details_verdict(self, is_critical: bool) -> Verdict | None:
        """The verdict in the failure mode's own details. One that is not critical needs no cover."""
        if is_critical and not self.covered:
            return Verdict("at_risk", self.state_label)
        if self.mode.to_review:
            return Verdict("to_review", str(CoverState.REVIEW.label))
        if not (self.actions or self.acceptance or self.ruling):
            return Verdict("empty", str(_("None yet.")))
        return None


def shortfalls_of(modes: QuerySet[FailureMode]) -> Mapping[int, Sequence[Shortfall]]:
    """By id, for those of these failure modes that an app's rule makes critical. A covered one has none."""
    rule = registry.critical_rule()
    return rule.shortfalls(modes) if rule else {}


@dataclass(frozen=True)
class UncoveredCount:
    label: str
    count: int


def uncovered_by_rule(system: System) -> UncoveredCount | None:
    """How many failure modes fall short of an app's rule. None if none does."""
    rule = registry.critical_rule()
    if rule is None:
        return None
    count = len([lacking for lacking in rule.shortfalls(ranking.active_modes(system)).values() if lacking])
    return UncoveredCount(str(rule.uncovered_label), count) if count else None


def rulings_on(modes: QuerySet[FailureMode]) -> Mapping[int, Ruling]:
    """By id, for those of these failure modes that an app's rule makes critical."""
    rule = registry.critical_rule()
    return rule.rulings(modes) if rule else {}


def covers(modes: Iterable[FailureMode]) -> list[Cover]:
    """The cover of each of these failure modes, in their order."""
    result = []
    for batch in batches(modes):
        links = ActionLink.objects.filter(failure_mode__in=batch).exclude(action__status=Action.Status.CANCELLED)
        actions_by_mode = defaultdict(list)
        for link in links.select_related("action__owner"):
            actions_by_mode[link.failure_mode_id].append(link.action)

        acceptances = Acceptance.objects.filter(failure_mode__in=batch, withdrawn_at=None)
        acceptance_by_mode = {acceptance.failure_mode_id: acceptance for acceptance in acceptances}

        rulings = rulings_on(FailureMode.objects.filter(pk__in=[mode.pk for mode in batch]))

        for mode in batch:
            result.append(Cover(mode, actions_by_mode[mode.pk], acceptance_by_mode.get(mode.pk), rulings.get(mode.pk)))
    return result


def cover_of(mode: FailureMode) -> Cover:
    return covers([mode])[0]


def _load_covers(mode_ids: Iterable[int]) -> Iterator[Cover]:
    for batch in batches(mode_ids, _MODES_PER_QUERY):
        modes = FailureMode.objects.select_related("score", "element__subset").in_bulk(batch)
        yield from covers(modes[mode_id] for mode_id in batch)


class Covers(Sequence[Cover]):
    """A list that loads only the part that is asked for, since tens of thousands of modes may be critical."""

    def __init__(self, refs: dict[int, str], unsettled_count: int) -> None:
        #: The failure modes' references by id, in the list's order.
        self.refs = refs
        #: They are at the head of the list.
        self.unsettled_count = unsettled_count

    def __len__(self) -> int:
        return len(self.refs)

    def __iter__(self) -> Iterator[Cover]:
        return _load_covers(self.refs)

    @overload
    def __getitem__(self, index: int) -> Cover: ...

    @overload
    def __getitem__(self, index: slice) -> list[Cover]: ...

    def __getitem__(self, index: int | slice) -> Cover | list[Cover]:
        mode_ids = list(self.refs)
        if isinstance(index, slice):
            return list(_load_covers(mode_ids[index]))
        return next(_load_covers([mode_ids[index]]))

    def only_unsettled(self) -> "Covers":
        refs = dict(islice(self.refs.items(), self.unsettled_count))
        return Covers(refs, self.unsettled_count)


@dataclass(frozen=True)
class RankedCover:
    cover: Cover
    standing: ranking.Standing

    @property
    def reason(self) -> str:
        """Why it is critical. Empty if it has ceased to be so since the list was made."""
        verdict = self.standing.verdict
        return str(verdict.reason) if verdict else ""


def with_standings(system: System, items: Iterable[Cover]) -> Iterator[RankedCover]:
    system_ranking = ranking.Ranking(system)
    for cover in items:
        yield RankedCover(cover, system_ranking.standing(cover.mode))


def critical_items(
    system: System,
    is_settled: Callable[[Cover], bool] = lambda cover: cover.covered,
    also_settled: Collection[int] = (),
) -> Covers:
    """The critical failure modes: those that fall short of an app's rule, other unsettled ones, then the settled.

    Each group is in rank order. `also_settled` holds the ids of modes that are settled whatever their cover.
    Neither it nor `is_settled` has a say on a mode under an app's rule, so that every list agrees about those.
    """
    modes = ranking.active_modes(system).filter(ranking.critical(system))
    refs = dict(ranking.in_rank_order(modes, system.ranking_method).values_list("pk", "ref"))

    # Most critical modes of a large system have nothing that could settle them, and need not be loaded.
    may_be_settled = (
        Q(to_review=True)
        | Q(pk__in=ActionLink.objects.filter(action__system=system).values("failure_mode"))
        | Q(pk__in=system.acceptances.values("failure_mode"))
    )
    shortfalls = shortfalls_of(ranking.active_modes(system))
    candidate_ids = set(modes.filter(may_be_settled).values_list("pk", flat=True)) - shortfalls.keys()
    settled_ids = {cover.mode.pk for cover in _load_covers(candidate_ids) if is_settled(cover)}
    settled_ids.update(also_settled, shortfalls)
    short_ids = {mode_id for mode_id, lacking in shortfalls.items() if lacking}
    settled_ids -= short_ids

    # By rank alone, an unrated one would be lost at the end of a long list.
    falling_short = {mode_id: ref for mode_id, ref in refs.items() if mode_id in short_ids}
    unsettled = falling_short | {mode_id: ref for mode_id, ref in refs.items() if mode_id not in settled_ids}
    settled = {mode_id: ref for mode_id, ref in refs.items() if mode_id in settled_ids}
    return Covers(unsettled | settled, len(unsettled))
