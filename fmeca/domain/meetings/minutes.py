"""The minutes: attendance, each round, the decisions, what was parked, and how the ranking moved."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.db.models import Prefetch
from django.utils.translation import gettext as _

from fmeca.domain.meetings.results import RoundResult, results_of
from fmeca.domain.meetings.standings import ItemStanding, current_standings
from fmeca.methods.catalogue import MethodInfo
from fmeca.models import Action, AgendaItem, Criterion, Decision, Meeting, Method, Participant


@dataclass(frozen=True)
class MinutesEntry:
    """One item of the agenda."""

    item: AgendaItem
    before: ItemStanding
    after: ItemStanding
    results: list[RoundResult]
    decisions: list[Decision]

    @property
    def standings(self) -> tuple[ItemStanding, ItemStanding]:
        return self.before, self.after

    @property
    def places_risen(self) -> int:
        """rank before − rank after, or 0 unless it has both."""
        if self.before.rank and self.after.rank:
            return int(self.before.rank - self.after.rank)
        return 0

    @property
    def outcome(self) -> str:
        if self.item.state == AgendaItem.State.PENDING:
            return _("Not decided")
        return self.item.get_state_display()


@dataclass(frozen=True)
class AttendanceLine:
    name: str
    role: str
    department: str = ""
    remark: str = ""


def _role_of(person: Participant, meeting: Meeting) -> str:
    if not person.user_id:
        return _("Guest")
    if person.name in meeting.facilitators:
        return _("Facilitator")
    return _("Member")


def _remark_on(person: Participant) -> str:
    if person.removed:
        return _("Removed")
    if person.spectator:
        return _("Spectator at the end")
    if not person.present:
        return _("Voted beforehand, not present")
    return ""


@dataclass(frozen=True)
class Minutes:
    meeting: Meeting
    criteria: list[Criterion]
    attendance: list[Participant]
    entries: list[MinutesEntry]

    @property
    def methods(self) -> list[MethodInfo]:
        system = self.meeting.system
        return [info for info in system.methods_in_use if info.key in (Method.RPN, Method.FRPN, system.ranking_method)]

    @property
    def attendance_lines(self) -> list[AttendanceLine]:
        """Who attended: first the facilitators who never joined as participants, then the participants."""
        members = {person.name for person in self.attendance if person.user_id}
        lines = [AttendanceLine(name, _("Facilitator")) for name in self.meeting.facilitators if name not in members]
        for person in self.attendance:
            role = _role_of(person, self.meeting)
            lines.append(AttendanceLine(person.name, role, person.department, _remark_on(person)))
        return lines

    @property
    def actions(self) -> list[Action]:
        return list(Action.objects.filter(meeting=self.meeting).for_display().order_by("number"))

    @property
    def discussed(self) -> list[MinutesEntry]:
        return [entry for entry in self.entries if entry.results]

    @property
    def undecided(self) -> list[MinutesEntry]:
        """The entries that have no decision, the parked ones first."""
        entries = [entry for entry in self.entries if entry.item.state != AgendaItem.State.DECIDED]
        return sorted(entries, key=lambda entry: entry.item.state != AgendaItem.State.PARKED)


def _entry_for(item: AgendaItem, now: Mapping[int, ItemStanding], results: Mapping[int, RoundResult]) -> MinutesEntry:
    rounds = item.rounds.all()
    return MinutesEntry(
        item=item,
        before=ItemStanding.from_json(item.before) if item.before else now[item.pk],
        after=ItemStanding.from_json(item.after) if item.after else now[item.pk],
        results=[results[round_.pk] for round_ in rounds if round_.revealed_at],
        decisions=[decision for round_ in rounds for decision in round_.decisions.all()],
    )


def minutes_of(meeting: Meeting) -> Minutes:
    """The meeting's minutes. Until the meeting ends, "after" is now."""
    decisions = Prefetch("rounds__decisions", Decision.objects.select_related("facilitator"))
    items = list(meeting.items.select_related("failure_mode__element").prefetch_related(decisions))
    now = {} if meeting.ended_at else current_standings(meeting.system, items)
    criteria = {criterion.key: criterion for criterion in meeting.system.criteria.all()}
    rounds = [round_ for item in items for round_ in item.rounds.all()]
    results = results_of(rounds, criteria)
    entries = [_entry_for(item, now, results) for item in items]

    rated_keys: set[str] = set()
    for entry in entries:
        rated_keys.update(entry.before.ratings, entry.after.ratings)
    return Minutes(
        meeting=meeting,
        criteria=[criterion for criterion in criteria.values() if criterion.in_use or criterion.key in rated_keys],
        attendance=list(meeting.participants.all()),
        entries=entries,
    )
