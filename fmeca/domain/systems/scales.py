"""Changing a criterion's name, range and wording."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fmeca.core import limits
from fmeca.core.batches import batches
from fmeca.core.errors import Conflict, invalid
from fmeca.domain.changes import Change, Differences, changing
from fmeca.domain.edits import assign_fields, check_unchanged, save_changed
from fmeca.domain.worksheet.ratings import reaggregate_system
from fmeca.methods import presets
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.methods.maths.scales import Scale, round_half_up
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.models import ActionLink, Criterion, ExpertRating, FailureMode, Origin, System, User

_FIELDS = ("custom_name", "custom_symbol", "minimum", "maximum", "in_use")


class Existing(models.TextChoices):
    """What becomes of the ratings when their scale's range changes."""

    CONVERT = "convert", gettext_lazy("Convert them to the new range, end to end")
    KEEP = "keep", gettext_lazy("Keep the numbers as they are")
    CLEAR = "clear", gettext_lazy("Clear them, and rate again")


def add_criterion(*, actor: User, system: System, name: str, symbol: str = "", **values: Any) -> Criterion:
    """It multiplies into the RPN, so a failure mode has none until it is rated on this criterion too."""
    with changing(actor, system.pk) as change:
        existing = list(change.system.criteria.all())
        key = presets.criterion_key(name.strip())
        if key in (*presets.CRITERIA, *MIL_FIGURES) or key in (other.key for other in existing):
            raise invalid("name", _("“%(name)s” is already there.") % {"name": name})
        if sum(other.is_custom for other in existing) >= limits.CRITERIA - len(STANDARD_CRITERIA):
            raise invalid("name", _("An RPN has %(most)s criteria at most.") % {"most": limits.CRITERIA})
        criterion = Criterion(
            system=change.system, key=key, position=len(existing), minimum=1, maximum=existing[0].maximum
        )
        assign_fields(
            criterion, {"custom_name": name, "custom_symbol": symbol or name.strip()[:1].upper(), **values}, _FIELDS
        )
        _check(change, criterion)
        criterion.save()
        change.log("criterion.created", criterion)
        change.rescore_all()
        return criterion


def _check(change: Change, criterion: Criterion) -> None:
    if criterion.minimum >= criterion.maximum:
        raise invalid("maximum", _("The highest level must be above the lowest."))
    if criterion.is_custom and not (criterion.custom_name and criterion.custom_symbol):
        raise invalid("name", _("This criterion needs a name and a symbol."))
    if criterion.has_fixed_range and (criterion.minimum, criterion.maximum) != (1, criterion.scale.high):
        raise invalid("maximum", _("This criterion's range is part of its method, so it cannot change."))
    if (
        criterion.is_custom
        and not criterion.in_use
        and criterion.key in (v.key for v in change.system.rulebase_version.definition.inputs)
    ):
        raise invalid("in_use", _("The system's rulebase takes this criterion. Move to another rulebase first."))


def update_criterion(
    *,
    actor: User,
    criterion: Criterion,
    version: int,
    preset: str = "",
    levels: Mapping[int, str] | None = None,
    existing_ratings: str = "",
    **values: Any,
) -> Criterion:
    """A preset sets the range and replaces all the wording. `levels` then rewords single levels."""
    with changing(actor, criterion.system_id) as change:
        criterion = change.fresh(criterion)
        check_unchanged(criterion, version, values)
        for name in ("name", "symbol"):
            # A standard name that is merely repeated stays standard, and so stays translated.
            if (text := values.pop(name, None)) not in (None, getattr(criterion, name)):
                values[f"custom_{name}"] = text
        old_scale, old_levels = criterion.scale, criterion.levels
        if preset:
            values |= {"minimum": 1, "maximum": presets.PRESETS[preset].top}
        changes = assign_fields(criterion, values, _FIELDS)
        _check(change, criterion)
        if "in_use" in changes and not criterion.is_custom:
            raise invalid("in_use", _("This criterion is switched on and off with its method."))
        if "in_use" in changes:
            change.rescore_all()
        if preset or (criterion.scale != old_scale and existing_ratings != Existing.KEEP):
            # Wording written for another range would describe the wrong levels.
            criterion.preset, criterion.custom_wording = preset, {}
        _reword(criterion, levels or {})
        new_levels = criterion.levels
        changes |= {
            str(level): (old_levels.get(level, ""), new_levels.get(level, ""))
            for level in old_levels | new_levels
            if old_levels.get(level, "") != new_levels.get(level, "")
        }
        save_changed(change, criterion, changes)
        if criterion.scale != old_scale:
            _refit_ratings(change, criterion, old_scale, existing_ratings)
        return criterion


def _reword(criterion: Criterion, levels: Mapping[int, str]) -> None:
    current = criterion.levels
    for level, text in levels.items():
        if level not in current:
            raise invalid("levels", _("This scale has no level %(level)s.") % {"level": level})
        if len(text) > limits.TEXT:
            raise invalid("levels", _("The wording of level %(level)s is too long.") % {"level": level})
        if text.strip() != current[level]:
            criterion.custom_wording[str(level)] = text.strip()


def _refit_ratings(change: Change, criterion: Criterion, old: Scale, choice: str) -> None:
    if meeting := change.system.meetings.filter(ended_at=None, items__rounds__votes__isnull=False).first():
        raise Conflict(_("“%(title)s” has votes on the present scale. End that meeting first.") % {"title": meeting})
    agreed = criterion.agreed_ratings.exclude(origin=Origin.AGGREGATED)
    expert = criterion.expert_ratings.filter(is_current=True).exclude(value=None)
    if choice not in Existing.values and (agreed.exists() or expert.exists()):
        raise invalid(
            "existing_ratings",
            _("There are ratings on the old scale. Say whether to convert, keep or clear them."),
        )
    inside = {"value__range": (criterion.minimum, criterion.maximum)}
    if choice == Existing.KEEP:
        for ratings in (agreed, expert):
            if outside := ratings.exclude(**inside).select_related("failure_mode").first():
                raise invalid(
                    "existing_ratings",
                    _("%(ref)s has a rating outside the new range, so the numbers cannot be kept.")
                    % {"ref": outside.failure_mode.ref},
                )
    else:

        def refit(value: Decimal | None) -> Decimal | None:
            if value is None or choice == Existing.CLEAR:
                return None
            return round_half_up(old.onto(criterion.scale, value), 1)

        for ids in batches(list(expert.values_list("pk", flat=True))):
            ratings_before = list(ExpertRating.objects.filter(pk__in=ids))
            ExpertRating.objects.filter(pk__in=ids).update(is_current=False)
            for rating in ratings_before:
                rating.pk, rating.round, rating.value = None, rating.round + 1, refit(rating.value)
            ExpertRating.objects.bulk_create(r for r in ratings_before if r.value is not None)
        for row in agreed.select_related("failure_mode"):
            difference: Differences = {criterion.key: (row.value, refit(row.value))}
            change.log("rating.rescaled", row.failure_mode, difference)
        for value, ids in _by_value(agreed).items():
            for batch in batches(ids):
                rows = criterion.agreed_ratings.filter(pk__in=batch)
                if (new := refit(value)) is None:
                    rows.delete()
                else:
                    rows.update(value=new)
    _refit_records(change, criterion, old, choice)
    # An edit begun on the old scale must not land on the new one.
    FailureMode.objects.filter(system=change.system).update(version=models.F("version") + 1)
    reaggregate_system(change)
    change.rescore_all()


def _refit_records(change: Change, criterion: Criterion, old: Scale, choice: str) -> None:
    """Actions and acceptances hold ratings too, and are compared with today's."""
    links = ActionLink.objects.filter(action__system=change.system)
    records: list[tuple[Any, list[str]]] = [(link, ["initial", "target", "before", "result"]) for link in links]
    for record, fields in [*records, *((item, ["ratings"]) for item in change.system.acceptances.all())]:
        for ratings in (getattr(record, field) for field in fields):
            value = ratings.pop(criterion.key, None)
            if value is not None and choice == Existing.CONVERT:
                ratings[criterion.key] = float(round_half_up(old.onto(criterion.scale, Decimal(str(value))), 1))
            elif value is not None and choice == Existing.KEEP and criterion.minimum <= value <= criterion.maximum:
                ratings[criterion.key] = value
        record.save(update_fields=fields)


def _by_value(ratings: "models.QuerySet[Any]") -> dict[Decimal, list[int]]:
    groups: dict[Decimal, list[int]] = {}
    for pk, value in ratings.values_list("pk", "value"):
        groups.setdefault(value, []).append(pk)
    return groups
