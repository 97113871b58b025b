"""Freezing a revision of the study."""

from typing import Any

from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.core.packing import BASE_LANGUAGE, pack
from fmeca.domain.changes import changing
from fmeca.domain.edits import assign_fields
from fmeca.domain.reports.sections import snapshot, translations_of
from fmeca.domain.scoring.store import refresh_scores
from fmeca.models import Revision, System, User


def _freshly_scored(system: System) -> System:
    """A report must not wait for a late worker, nor show its old scores."""
    refresh_scores(system.pk)
    return System.objects.get(pk=system.pk)


def current_content(system: System) -> dict[str, Any]:
    """What freezing a revision now would store, in the active language."""
    return snapshot(_freshly_scored(system))


def freeze(*, actor: User, system: System, name: str, note: str = "") -> Revision:
    """Freezing a revision also approves it. The system's lock holds off other changes while the study is read."""
    with changing(actor, system.pk, reason=note.strip()) as change:
        revision = Revision(system=change.system, approved_by=actor, approver_name=str(actor))
        assign_fields(revision, {"name": name, "note": note}, ("name", "note"))
        if change.system.revisions.filter(name=revision.name).exists():
            raise invalid("name", _("“%(name)s” is already there.") % {"name": revision.name})

        system = _freshly_scored(system)
        content = snapshot(system)
        revision.packed = pack({BASE_LANGUAGE: content, **translations_of(system, content)})
        revision.save()
        change.log("revision.created", revision)
        return revision
