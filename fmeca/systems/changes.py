"""Creating a system, and changing its settings."""

from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.access.rules import May, require
from fmeca.access.team import enrol
from fmeca.changes import assign, changing, changing_as, check_unchanged
from fmeca.errors import invalid
from fmeca.models import Criterion, Role, System, User
from fmeca.rulebases.library import offered_versions
from fmeca.systems import presets
from fmeca.systems.moving import check_fits
from fmeca.worksheet.ratings import reaggregate_system
from fuzzy.engine.builtin import DEFAULT
from fuzzy.models import RulebaseVersion

SETTINGS = (
    "name",
    "operating_context",
    "source",
    "rulebase_version",
    "ranking_method",
    "threshold",
    "aggregation",
)


def find_rulebase(name: str, number: int | None = None, field: str = "rulebase") -> RulebaseVersion:
    """That version of the rulebase, or its newest."""
    versions = RulebaseVersion.objects.filter(rulebase__name=name)
    version = (versions if number is None else versions.filter(number=number)).first()
    if version:
        return version
    if versions.exists():
        raise invalid(f"{field}_version", _("This rulebase has no version %(number)s.") % {"number": number})
    raise invalid(
        field,
        _("There is no rulebase “%(name)s”. Use one of: %(names)s.")
        % {
            "name": name,
            "names": ", ".join(dict.fromkeys(offered_versions().values_list("rulebase__name", flat=True))),
        },
    )


@transaction.atomic
def create_system(*, actor: User | None, scale: str = presets.DEFAULT, example: str = "", **values: Any) -> System:
    """Anyone with an account may create a system, and becomes its facilitator."""
    if scale not in presets.PRESETS:
        raise invalid("scale", _("Use one of: %(names)s.") % {"names": ", ".join(presets.PRESETS)})
    top = presets.PRESETS[scale].top
    system = System(rulebase_version=find_rulebase(DEFAULT), example=example)
    assign(system, values, SETTINGS)
    system.save()
    Criterion.objects.bulk_create(
        Criterion(system=system, key=key, position=position, preset=scale, minimum=1, maximum=top)
        for position, key in enumerate(presets.CRITERIA)
    )
    check_fits(system, system.rulebase_version)
    with changing_as(actor, system.pk) as change:
        change.log("system.created", system, {"rulebase_version": (None, system.rulebase_version)})
        if actor:
            enrol(change, actor, role=Role.FACILITATOR)
    return change.system


def update_system(*, actor: User, system: System, version: int, reason: str = "", **values: Any) -> System:
    with changing(actor, system.pk, reason=reason) as change:
        system = change.system
        check_unchanged(system, version, values)
        if changes := assign(system, values, SETTINGS):
            system.version += 1
            system.save()
            change.log("system.changed", system, changes)
        if "aggregation" in changes:
            reaggregate_system(change)
        if "rulebase_version" in changes:
            check_fits(system, system.rulebase_version)
            change.rescore_all()
    return system


def set_archived(*, actor: User, system: System, archived: bool) -> System:
    """An archived system can be read but not changed, and leaves the list of systems."""
    with changing_as(actor, system.pk) as change:
        system = change.system
        require(actor, system, May.FACILITATE)
        if archived != bool(system.archived_at):
            system.archived_at = timezone.now() if archived else None
            system.save(update_fields=["archived_at"])
            change.log("system.archived" if archived else "system.restored", system)
    return system
