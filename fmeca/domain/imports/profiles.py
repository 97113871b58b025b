"""A system's saved import profiles: finding the one for a file, and teaching it."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from fmeca.core.errors import Conflict, invalid
from fmeca.domain import registry
from fmeca.domain.changes import Change, changing
from fmeca.domain.edits import assign_fields
from fmeca.domain.imports.report import ImportReport
from fmeca.models import Import, ImportProfile, System, User
from fmeca.tabular.profiles import Profile
from fmeca.tabular.reading import SheetReport

#: The share of columns that a file must have in common with a profile, for that to be used unasked.
_LEAST_LIKENESS = 0.7


def saved_profiles(system: System, kind: str) -> QuerySet[ImportProfile]:
    return system.import_profiles.filter(kind=kind)


def _usable(saved: ImportProfile) -> Profile:
    """It may give a column to a criterion that the system no longer uses."""
    importer = registry.importer_for(saved.kind)
    profile = Profile.from_json(saved.to_json())
    profile.check(saved.kind, importer.meanings(saved.system), importer.choices)
    return profile


def _saved_as(system: System, kind: str, name: str) -> ImportProfile | None:
    # SQLite ignores the case of ASCII letters alone.
    alike = [saved for saved in saved_profiles(system, kind) if saved.name.casefold() == name.casefold()]
    return alike[0] if alike else None


def named_profile(system: System, kind: str, name: str) -> Profile:
    saved = _saved_as(system, kind, name)
    if saved is None:
        raise invalid("profile", _("This system has no profile “%(name)s” for this kind of file.") % {"name": name})
    return _usable(saved)


def fitting_profile(system: System, kind: str, sheets: Sequence[SheetReport]) -> Profile | None:
    """The one whose columns are most like the file's. Of two that are as like, the newer."""
    profiles = []
    for saved in saved_profiles(system, kind).order_by("-pk"):
        with suppress(ValidationError):
            profiles.append(_usable(saved))
    fitting = [profile for profile in profiles if profile.likeness(sheets) >= _LEAST_LIKENESS]
    return max(fitting, key=lambda profile: profile.likeness(sheets), default=None)


def profile_in(options: Mapping[str, Any]) -> Profile | None:
    """An import keeps a copy of its profile, so that what is confirmed is what was previewed."""
    return Profile.from_json(options["profile"]) if options.get("profile") else None


def options_in_force(options: Mapping[str, Any]) -> Mapping[str, Any]:
    """An import's own options, over those of its profile."""
    profile = profile_in(options)
    return profile.under(options) if profile else options


def _taught(profile: Profile, job: Import, report: ImportReport) -> dict[str, Any]:
    """The fields of a saved profile, once it has the import's answers."""
    choices = registry.importer_for(job.kind).choices
    taught = profile.taught(options_in_force(job.options), report.sheets, report.questions, choices)
    return {"columns": taught.columns, "sheets": taught.sheets, "answers": taught.answers}


def _store(change: Change, saved: ImportProfile, values: Mapping[str, Any]) -> None:
    is_new = saved.pk is None
    if assign_fields(saved, values, ("name", "columns", "sheets", "answers")):
        saved.save()
        change.log("importprofile.created" if is_new else "importprofile.changed", saved)


def save_profile(*, actor: User, job: Import, name: str) -> ImportProfile:
    """Keeps an import's answers under that name, in place of any that it had."""
    with changing(actor, job.system_id) as change:
        job = change.fresh(job)
        report = ImportReport.from_json(job.report)
        if job.is_busy or report.is_blocked or not report.can_teach_a_profile:
            raise Conflict(_("Only the answers of an import that can be confirmed, or has been, can be kept."))

        name = " ".join(name.split())
        saved = _saved_as(change.system, job.kind, name) or ImportProfile(system=change.system, kind=job.kind)
        profile = profile_in(job.options) or Profile(name, job.kind)
        _store(change, saved, {"name": name, **_taught(profile, job, report)})
        return saved


def teach_profile(change: Change, job: Import, report: ImportReport) -> None:
    """Adds a confirmed preview's answers to the profile that it was read with."""
    used = profile_in(job.options)
    saved = _saved_as(change.system, job.kind, used.name) if used else None
    if saved:
        _store(change, saved, _taught(Profile.from_json(saved.to_json()), job, report))


def remove_profile(*, actor: User, profile: ImportProfile) -> None:
    with changing(actor, profile.system_id) as change:
        change.log("importprofile.removed", profile)
        ImportProfile.objects.filter(pk=profile.pk).delete()
