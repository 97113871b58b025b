"""The critical items list: each critical failure mode needs an action, or a recorded acceptance of its risk."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fmeca.core.batches import batches
from fmeca.core.errors import invalid
from fmeca.domain.changes import changing
from fmeca.domain.edits import assign_fields
from fmeca.domain.scoring import ranking
from fmeca.domain.scoring.inputs import agreed_values
from fmeca.domain.worksheet.ratings import as_json, check_active
from fmeca.models import Acceptance, Action, ActionLink, FailureMode, System, User

STATES = {
    "action": gettext_lazy("An action is open"),
    "accepted": gettext_lazy("Risk accepted"),
    "review": gettext_lazy("To rate again after an action"),
    "expired": gettext_lazy("Its acceptance has run out"),
    "worse": gettext_lazy("Rated worse since it was accepted"),
    "not_enough": gettext_lazy("Still critical after its actions"),
    "nothing": gettext_lazy("No action and no acceptance"),
}


@dataclass(frozen=True)
class Cover:
    mode: FailureMode
    actions: list[Action]
    #: The latest that has not been withdrawn, whether or not it still holds.
    acceptance: Acceptance | None

    @property
    def lapse(self) -> str:
        """Why the acceptance no longer holds. Empty while it does."""
        if self.acceptance is None:
            return ""
        if self.acceptance.until < timezone.localdate():
            return "expired"
        now = self.mode.score.ratings if hasattr(self.mode, "score") else {}
        return "worse" if any(now.get(key, value) > value for key, value in self.acceptance.ratings.items()) else ""

    @property
    def state(self) -> str:
        if any(action.is_open for action in self.actions):
            return "action"
        if self.acceptance and not self.lapse:
            return "accepted"
        if self.mode.to_review:
            return "review"
        return self.lapse or ("not_enough" if self.actions else "nothing")

    @property
    def covered(self) -> bool:
        return self.state in ("action", "accepted", "review")

    @property
    def words(self) -> str:
        return str(STATES[self.state])


def covers(modes: Iterable[FailureMode]) -> list[Cover]:
    result = []
    for batch in batches(modes):
        links = ActionLink.objects.filter(failure_mode__in=batch).exclude(action__status=Action.Status.CANCELLED)
        actions = defaultdict(list)
        for link in links.select_related("action__owner"):
            actions[link.failure_mode_id].append(link.action)
        accepted = {a.failure_mode_id: a for a in Acceptance.objects.filter(failure_mode__in=batch, withdrawn_at=None)}
        result += [Cover(mode, actions[mode.pk], accepted.get(mode.pk)) for mode in batch]
    return result


class Covers(Sequence[Cover]):
    """A list that reads only the part that is asked for, since tens of thousands of modes may be critical."""

    def __init__(self, refs: dict[int, str], settled: Collection[int] = ()) -> None:
        #: By id, in the list's order.
        self.refs = refs
        self.unsettled = len(refs) - len(settled)

    def __len__(self) -> int:
        return len(self.refs)

    def __iter__(self) -> Iterator[Cover]:
        return _read(self.refs)

    def __getitem__(self, part: Any) -> Any:
        ids = list(self.refs)[part]
        return list(_read(ids)) if isinstance(part, slice) else next(_read([ids]))

    def only_unsettled(self) -> "Covers":
        return Covers(dict(islice(self.refs.items(), self.unsettled)))


def _read(ids: Iterable[int]) -> Iterator[Cover]:
    for batch in batches(ids, 900):
        modes = FailureMode.objects.select_related("score", "element__subset").in_bulk(batch)
        yield from covers(modes[pk] for pk in batch)


def critical_items(
    system: System, is_settled: Callable[[Cover], bool] = lambda cover: cover.covered, also: Collection[int] = ()
) -> Covers:
    """Those that are not settled come first, and then the highest risk. The modes in `also` count as settled."""
    modes = ranking.active_modes(system).filter(ranking.critical(system))
    refs = dict(ranking.in_rank_order(modes, system.ranking_method).values_list("pk", "ref"))
    attended_to = (
        Q(to_review=True)
        | Q(pk__in=ActionLink.objects.filter(action__system=system).values("failure_mode"))
        | Q(pk__in=system.acceptances.values("failure_mode"))
    )
    candidates = _read(list(modes.filter(attended_to).values_list("pk", flat=True)))
    settled = {*also, *(cover.mode.pk for cover in candidates if is_settled(cover))} & refs.keys()
    return Covers(dict(sorted(refs.items(), key=lambda item: item[0] in settled)), settled)


def accept_risk(*, actor: User, mode: FailureMode, accepted_by: str = "", **values: Any) -> Acceptance:
    with changing(actor, mode.system_id, reason=values.get("reason", "").strip()) as change:
        mode = change.fresh(mode)
        check_active(mode)
        ratings = as_json(agreed_values([mode.pk])[mode.pk])
        acceptance = Acceptance(system=change.system, failure_mode=mode, ratings=ratings)
        changes = assign_fields(
            acceptance, {"accepted_by": accepted_by or str(actor), **values}, ("accepted_by", "reason", "until")
        )
        if acceptance.until < timezone.localdate():
            raise invalid("until", _("This date has passed."))
        mode.acceptances.filter(withdrawn_at=None).update(withdrawn_at=timezone.now())
        acceptance.save()
        change.log("acceptance.created", mode, {name: changes[name] for name in ("accepted_by", "until")})
        return acceptance


def withdraw_acceptance(*, actor: User, mode: FailureMode) -> None:
    with changing(actor, mode.system_id) as change:
        if mode.acceptances.filter(withdrawn_at=None).update(withdrawn_at=timezone.now()):
            change.log("acceptance.withdrawn", mode)
