"""History stores codes. This turns them into words, in the reader's language."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from fmeca.core.formatting import format_number
from fmeca.methods.catalogue import METHODS
from fmeca.methods.presets import written
from fmeca.models import Criterion, HistoryEntry

ACTIONS: dict[str, StrOrPromise] = {
    "user.created": _("Created the account"),
    "user.changed": _("Changed the account"),
    "user.password_changed": _("Set a new password for"),
    "user.reset_link": _("Made a password link for"),
    "user.reset_mail": _("Mailed a password link to"),
    "user.identity_linked": _("Linked single sign-on to the account"),
    "user.identity_unlinked": _("Unlinked single sign-on from the account"),
    "apitoken.created": _("Created the API token"),
    "apitoken.revoked": _("Revoked the API token"),
    "invitation.created": _("Made an invitation"),
    "invitation.withdrawn": _("Withdrew an invitation"),
    "system.created": _("Created the system"),
    "system.changed": _("Changed the settings of"),
    "system.archived": _("Archived the system"),
    "system.restored": _("Restored the system"),
    "system.imported": _("Imported the file"),
    "membership.created": _("Added to the team"),
    "membership.changed": _("Changed the team member"),
    "membership.removed": _("Removed from the team"),
    "criterion.changed": _("Changed the scale of"),
    "criterion.created": _("Added the criterion"),
    "rulebase.created": _("Created the rulebase"),
    "rulebase.changed": _("Edited the draft of"),
    "rulebase.published": _("Published"),
    "rulebase.archived": _("Archived the rulebase"),
    "rulebase.restored": _("Restored the rulebase"),
    "system.zones_changed": _("Changed the zones of the matrix"),
    "system.bands_changed": _("Changed the criticality factor's bands of"),
    "system.import_undone": _("Undid the import of"),
    "system.received": _("Imported the whole system from the file"),
    "system.copied": _("Copied into this system"),
    "action.created": _("Planned the action"),
    "action.changed": _("Changed the action"),
    "action.linked": _("Linked a failure mode to the action"),
    "action.unlinked": _("Unlinked a failure mode from the action"),
    "action.commented": _("Commented on the action"),
    "action.closed": _("Closed the action"),
    "rating.targeted": _("Set the target rating for the action"),
    "rating.after_action": _("Rated again after an action"),
    "failuremode.to_review": _("Sent to the next meeting"),
    "acceptance.created": _("Recorded an acceptance of the risk of"),
    "acceptance.withdrawn": _("Withdrew the acceptance of the risk of"),
    "yearlycost.changed": _("Set the total maintenance cost of"),
    "revision.created": _("Froze and approved the revision"),
    "subset.created": _("Added the subset"),
    "subset.changed": _("Changed the subset"),
    "subset.moved": _("Moved the subset"),
    "subset.archived": _("Archived the subset"),
    "subset.restored": _("Restored the subset"),
    "element.created": _("Added the element"),
    "element.changed": _("Changed the element"),
    "element.moved": _("Moved the element"),
    "element.archived": _("Archived the element"),
    "element.restored": _("Restored the element"),
    "failuremode.created": pgettext_lazy("what somebody did", "Added"),
    "failuremode.duplicated": _("Added as a copy"),
    "failuremode.imported": pgettext_lazy("what somebody did", "Imported"),
    "failuremode.changed": _("Edited"),
    "failuremode.moved": _("Moved"),
    "failuremode.archived": pgettext_lazy("what somebody did", "Archived"),
    "failuremode.restored": _("Restored"),
    "rating.typed": _("Set the agreed rating of"),
    "rating.imported": _("Imported the agreed rating of"),
    "rating.aggregated": _("The experts' aggregate moved for"),
    "rating.adopted": _("Adopted the experts' aggregate for"),
    "rating.rescaled": _("Fitted to a new scale the rating of"),
    "rating.decided": _("Recorded the meeting's rating of"),
    "meeting.created": _("Created the meeting"),
    "meeting.changed": _("Changed the meeting"),
    "meeting.code_changed": _("Changed the join code of"),
    "meeting.started": _("Started the meeting"),
    "meeting.revealed": _("Revealed the votes on"),
    "meeting.new_round": _("Opened another round on"),
    "meeting.decided": _("Closed the discussion of"),
    "meeting.skipped": pgettext_lazy("what somebody did", "Skipped"),
    "meeting.parked": pgettext_lazy("what somebody did", "Parked"),
    "meeting.ended": _("Ended the meeting"),
    "participant.changed": _("Changed the participant"),
    "rating.expert": _("Gave their own rating of"),
}

#: Labels for what is not a field of the action's model.
LABELS: dict[str, StrOrPromise] = {
    "position": _("Position"),
    "comment": _("Comment"),
    "added": _("Rows added"),
    "updated": _("Rows updated"),
    "preset": _("Scale"),
    "subset": _("Subset"),
    "more": _("Further changes"),
    "description": _("Description"),
    "source": _("Source"),
    "version": _("Version"),
    "ref": _("Reference"),
    "bands": _("Bands"),
    "agenda": _("Agenda"),
    "meeting": _("Meeting"),
    "round": pgettext_lazy("of voting", "Round"),
    "votes": _("Votes"),
    "settled_by": _("Settled by"),
}


@dataclass(frozen=True)
class Difference:
    label: str
    before: str
    after: str


@dataclass(frozen=True)
class Told:
    entry: HistoryEntry
    action: str
    differences: list[Difference]


def _word(value: Any, choices: dict[Any, Any]) -> str:
    if isinstance(value, list):
        return " · ".join(_word(part, choices) for part in value)
    if isinstance(value, bool):
        return str(_("Yes") if value else _("No"))
    if isinstance(value, int | float):
        return str(choices.get(value, format_number(value)))
    return "" if value is None else str(choices.get(value, value))


def _difference(action: str, name: str, values: list[Any], criteria: dict[str, str]) -> Difference:
    subject = action.partition(".")[0]
    model = next((models[subject] for models in apps.all_models.values() if subject in models), None)
    field = next((f for f in model._meta.fields if f.name == name), None) if model else None
    label: StrOrPromise = name
    if subject == "rating" and name in criteria:
        label = criteria[name]
    elif name in LABELS:
        label = LABELS[name]
    elif field:
        label = field.verbose_name
    elif name.isdigit():
        label = _("Level %(level)s") % {"level": name}
    choices = dict(field.flatchoices) if field else {}
    if subject == "rating":
        values = [value if isinstance(value, str) else written(name, value) for value in values]
    if name == "methods":
        values = [", ".join(METHODS[key].name for key in keys or []) for keys in values]
    return Difference(capfirst(str(label)) or "", *(_word(value, choices) for value in values))


def tell(entries: Iterable[HistoryEntry], criteria: Iterable[Criterion] = ()) -> list[Told]:
    names = {criterion.key: criterion.name for criterion in criteria}
    # PostgreSQL does not keep the order of a JSON object's keys.
    order = {key: index for index, key in enumerate(names)}
    return [
        Told(
            entry,
            str(ACTIONS[entry.action]),
            [
                _difference(entry.action, name, entry.changes[name], names)
                for name in sorted(entry.changes, key=lambda name: (order.get(name, len(order)), name.zfill(3)))
            ],
        )
        for entry in entries
    ]
