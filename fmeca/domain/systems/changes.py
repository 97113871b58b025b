"""Creating a system, and changing its settings."""

from collections.abc import Collection, Iterable
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.domain.changes import Change, Differences, changing, changing_as
from fmeca.domain.edits import assign_fields, check_unchanged, save_changed
from fmeca.domain.permissions import Right, require
from fmeca.domain.rulebases.library import offered_versions
from fmeca.domain.systems.rulebase_switch import check_fits
from fmeca.domain.teams.members import enrol
from fmeca.domain.worksheet.ratings import reaggregate_system
from fmeca.methods import presets
from fmeca.methods.catalogue import METHODS, Band, default_bands
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.models import Criterion, Method, Role, System, User
from fuzzy.engine.builtin import DEFAULT
from fuzzy.models import RulebaseVersion

SETTINGS = (
    "name",
    "operating_context",
    "source",
    "rulebase_version",
    "methods",
    "ranking_method",
    "threshold",
    "aggregation",
)
#: The criteria that a method brings are placed from here on, after the team's own.
_METHOD_CRITERIA_POSITION = 100


def find_rulebase(name: str, number: int | None = None, field: str = "rulebase") -> RulebaseVersion:
    """That version of the rulebase, or its newest."""
    versions = RulebaseVersion.objects.filter(rulebase__name=name)
    version = versions.first() if number is None else versions.filter(number=number).first()
    if version:
        return version
    if versions.exists():
        raise invalid(f"{field}_version", _("This rulebase has no version %(number)s.") % {"number": number})
    names = dict.fromkeys(offered_versions().values_list("rulebase__name", flat=True))
    message = _("There is no rulebase “%(name)s”. Use one of: %(names)s.")
    raise invalid(field, message % {"name": name, "names": ", ".join(names)})


def _in_catalogue_order(methods: Collection[str]) -> list[str]:
    return [method.value for method in Method if method in methods]


def _reconcile_methods(system: System, values: dict[str, Any]) -> None:
    """Completes `values`, so that the method that ranks is among those switched on."""
    ranking_method = values.get("ranking_method", system.ranking_method)
    if "methods" not in values:
        if ranking_method not in system.methods:
            values["methods"] = _in_catalogue_order([*system.methods, ranking_method])
    else:
        values["methods"] = _in_catalogue_order(values["methods"])
        if not values["methods"]:
            raise invalid("methods", _("Switch on at least one method."))
        if "ranking_method" not in values and ranking_method not in values["methods"]:
            ranking_method = values["methods"][0]
            values["ranking_method"] = ranking_method

    if ranking_method not in values.get("methods", system.methods):
        raise invalid("ranking_method", _("The method that ranks must be switched on."))


def _swap_threshold(system: System, values: dict[str, Any]) -> None:
    """A threshold means nothing to another method, so each method that has ranked keeps its own."""
    new_method = values.get("ranking_method", system.ranking_method)
    if new_method == system.ranking_method:
        return
    if system.pk:
        system.earlier_thresholds[system.ranking_method] = system.threshold
    default = METHODS[new_method].default_threshold
    if "threshold" not in values and default is not None:
        values["threshold"] = system.earlier_thresholds.get(new_method, default)


def _assign_settings(system: System, values: dict[str, Any]) -> Differences:
    _reconcile_methods(system, values)
    _swap_threshold(system, values)
    return assign_fields(system, values, SETTINGS)


def _switch_criteria(system: System) -> None:
    """Switches on the criteria that the methods need, and off those that none does. Their ratings are kept."""
    needed = [key for info in system.methods_in_use for key in info.criteria]
    for key, scale in presets.FIXED_SCALES.items():
        if key in needed:
            position = _METHOD_CRITERIA_POSITION + list(presets.CRITERIA).index(key)
            defaults = {"position": position, "minimum": scale.low, "maximum": scale.high}
            system.criteria.get_or_create(key=key, defaults=defaults)
    system.criteria.filter(key__in=needed).update(in_use=True)
    system.criteria.filter(key__in=presets.CRITERIA).exclude(key__in=needed).update(in_use=False)


def set_methods(change: Change, **values: Any) -> None:
    """Changes the system's methods within an import, which brings those that its columns are for."""
    system = change.system
    if changes := _assign_settings(system, values):
        save_changed(change, system, "system.changed", changes)
        _switch_criteria(system)
        change.rescore_all()


def _describe_bands(bands: Iterable[Band]) -> str:
    return "\n".join(f"{band.start}: {band.practice}, {band.frequency}" for band in bands)


def set_bands(*, actor: User, system: System, version: int, bands: Iterable[Band]) -> None:
    """Sets the criticality factor's bands. An empty list brings the usual ones back."""
    with changing(actor, system.pk) as change:
        system = change.system
        check_unchanged(system, version, {})
        new_bands = sorted(bands, key=lambda band: band.start, reverse=True)
        starts = [band.start for band in new_bands]
        if starts and (starts[-1] != 0 or len(set(starts)) < len(starts)):
            raise invalid("bands", _("One band must start at 0, and no two may start at the same value."))

        old_bands = system.bands
        if new_bands == default_bands():
            # The usual bands are not stored, so that they stay translated.
            system.custom_bands = []
        else:
            system.custom_bands = [band.to_json() for band in new_bands]
        if system.bands != old_bands:
            difference = _describe_bands(old_bands), _describe_bands(system.bands)
            save_changed(change, system, "system.bands_changed", {"bands": difference})


@transaction.atomic
def create_system(*, actor: User | None, scale: str = presets.DEFAULT, example: str = "", **values: Any) -> System:
    """Creates a system. Anyone with an account may, and becomes its facilitator."""
    if scale not in presets.PRESETS:
        raise invalid("scale", _("Use one of: %(names)s.") % {"names": ", ".join(presets.PRESETS)})

    system = System(rulebase_version=find_rulebase(DEFAULT), example=example)
    _assign_settings(system, values)
    system.save()

    top = presets.PRESETS[scale].top
    Criterion.objects.bulk_create(
        Criterion(system=system, key=key, position=position, preset=scale, minimum=1, maximum=top)
        for position, key in enumerate(STANDARD_CRITERIA)
    )
    _switch_criteria(system)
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
        changes = _assign_settings(system, values)
        save_changed(change, system, "system.changed", changes)
        if "aggregation" in changes:
            reaggregate_system(change)
        if "methods" in changes:
            _switch_criteria(system)
        if changes.keys() & {"rulebase_version", "methods"}:
            check_fits(system, system.rulebase_version)
            change.rescore_all()
    return system


def set_archived(*, actor: User, system: System, archived: bool) -> System:
    """Archives or restores a system. An archived one can be read but not changed, and leaves the list of systems."""
    with changing_as(actor, system.pk) as change:
        system = change.system
        require(actor, system, Right.FACILITATE)
        if archived != bool(system.archived_at):
            system.archived_at = timezone.now() if archived else None
            system.save(update_fields=["archived_at"])
            change.log("system.archived" if archived else "system.restored", system)
    return system
