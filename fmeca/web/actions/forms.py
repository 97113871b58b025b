from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.forms import model_to_dict
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fmeca.domain.actions.changes import PLAN_FIELDS, REPORT_FIELDS, possible_owners
from fmeca.domain.scoring.inputs import agreed_values
from fmeca.methods.formatting import format_rating
from fmeca.methods.parsing import parse_rating
from fmeca.models import Acceptance, Action, ActionLink, Criterion, FailureMode, System, User, YearlyCost
from fmeca.web.forms import DateInput, EditForm, PlainModelForm
from fmeca.web.number_fields import DecimalHoursField

#: Failure mode id → criterion key → value.
_InitialRatings = Mapping[int, Mapping[str, Decimal | float]]
#: More references than this are not looked up. It is far more than an action may serve.
_MAX_REFS = 1000


def _rating_field_name(mode: FailureMode, criterion: Criterion) -> str:
    return f"rating-{mode.pk}-{criterion.key}"


def _later_field_name(mode: FailureMode) -> str:
    return f"later-{mode.pk}"


@dataclass(frozen=True)
class GridCell:
    #: The agreed rating, as it is written.
    current: str
    field: forms.BoundField


@dataclass(frozen=True)
class GridRow:
    mode: FailureMode
    cells: list[GridCell]
    #: The box that leaves it to the next meeting, where the form has one.
    later: forms.BoundField | None


class _RatingsGrid(forms.BaseForm):
    """A line of ratings for each failure mode, beside the ones that it has now."""

    def add_grid(self, system: System, modes: Iterable[FailureMode], initial: _InitialRatings) -> None:
        self.criteria = system.criteria_in_use()
        self.modes = list(modes)
        self.current_ratings = agreed_values([mode.pk for mode in self.modes])
        for mode in self.modes:
            initial_ratings = initial.get(mode.pk, {})
            for criterion in self.criteria:
                label = f"{mode.ref}, {criterion.name}"
                self.fields[_rating_field_name(mode, criterion)] = forms.CharField(
                    label=label,
                    required=False,
                    initial=format_rating(initial_ratings.get(criterion.key), criterion.key),
                    widget=forms.TextInput({"aria-label": label, "size": 3}),
                )

    @property
    def plain_fields(self) -> list[forms.BoundField]:
        """Those outside the grid."""
        return [field for field in self.visible_fields() if not field.name.startswith(("rating-", "later-"))]

    @property
    def grid(self) -> list[GridRow]:
        return [self._grid_row(mode) for mode in self.modes]

    def _grid_row(self, mode: FailureMode) -> GridRow:
        cells = []
        for criterion in self.criteria:
            current = format_rating(self.current_ratings[mode.pk].get(criterion.key), criterion.key)
            cells.append(GridCell(current, self[_rating_field_name(mode, criterion)]))
        later_name = _later_field_name(mode)
        return GridRow(mode, cells, later=self[later_name] if later_name in self.fields else None)

    def _clean_ratings_of(self, mode: FailureMode) -> dict[str, str]:
        """The valid ones that are filled in, as typed, by criterion key."""
        ratings = {}
        for criterion in self.criteria:
            name = _rating_field_name(mode, criterion)
            try:
                value = parse_rating(self.cleaned_data.get(name), criterion.name, criterion.scale)
            except ValidationError as error:
                self.add_error(name, error)
                continue
            if value is not None:
                ratings[criterion.key] = self.cleaned_data[name]
        return ratings

    def clean(self) -> dict[str, Any]:
        self.ratings = {mode.pk: self._clean_ratings_of(mode) for mode in self.modes}
        return self.cleaned_data


class NewActionForm(_RatingsGrid, PlainModelForm):
    refs = forms.CharField(
        label=_("Failure modes that it serves"), help_text=_("Their references, with commas between them.")
    )

    class Meta:
        model = Action
        fields = PLAN_FIELDS
        widgets = {"due": DateInput}

    def __init__(
        self, *, system: System, modes: list[FailureMode], targets: _InitialRatings | None = None, **options: Any
    ) -> None:
        super().__init__(**options)
        self.system = system
        # The present owner stays a choice even after leaving the team.
        owners = User.objects.filter(Q(pk__in=possible_owners(system)) | Q(pk=self.initial.get("owner")))
        self.fields["owner"] = forms.ModelChoiceField(
            owners,
            label=_("Owner"),
            required=False,
            empty_label=_("Nobody yet"),
            help_text=_("An expert or facilitator of this system. Add people under Settings, Team."),
        )
        self.fields["refs"].initial = ", ".join(mode.ref for mode in modes)
        self.add_grid(system, modes, targets or {})

    def clean_refs(self) -> list[FailureMode]:
        if self.cleaned_data["refs"] == self.fields["refs"].initial:
            return self.modes
        typed = self.cleaned_data["refs"].replace(";", ",").split(",")
        refs = [ref.strip() for ref in typed if ref.strip()][:_MAX_REFS]
        modes_by_ref = {mode.ref: mode for mode in self.system.failure_modes.filter(ref__in=refs)}
        for ref in refs:
            if ref not in modes_by_ref:
                raise ValidationError(gettext("This worksheet has no failure mode %(id)s.") % {"id": ref})
        return [modes_by_ref[ref] for ref in refs]

    @property
    def targets(self) -> dict[int, dict[str, str]]:
        return {mode.pk: self.ratings.get(mode.pk, {}) for mode in self.cleaned_data["refs"]}


class ActionForm(EditForm, NewActionForm):
    class Meta(NewActionForm.Meta):
        fields = (*PLAN_FIELDS, "actual_cost")  # type: ignore[assignment]

    def __init__(self, *, action: Action, **options: Any) -> None:
        links = list(action.links.select_related("failure_mode"))
        super().__init__(
            system=action.system,
            modes=[link.failure_mode for link in links],
            targets={link.failure_mode_id: link.target for link in links},
            initial=model_to_dict(action),
            **options,
        )

    @property
    def changes(self) -> dict[str, Any]:
        """Of the action's own fields. Its failure modes and their ratings are in `targets`."""
        return {name: value for name, value in super().changes.items() if name in (*self.Meta.fields, "version")}


def _links_to_rate(action: Action) -> list[ActionLink]:
    links = action.links.select_related("failure_mode")
    return [link for link in links if not link.result and not link.failure_mode.archived_at]


class CloseForm(EditForm, _RatingsGrid, PlainModelForm):
    class Meta:
        model = Action
        fields = REPORT_FIELDS
        field_classes = {"hours": DecimalHoursField}
        widgets = {"done_on": DateInput}

    def __init__(self, *, action: Action, may_rate: bool, **options: Any) -> None:
        initial = model_to_dict(action)
        initial["done_on"] = action.done_on or timezone.localdate()
        super().__init__(initial=initial, **options)

        links = _links_to_rate(action) if may_rate else []
        current_ratings = agreed_values([link.failure_mode_id for link in links])
        at_targets = {link.failure_mode_id: current_ratings[link.failure_mode_id] | link.target for link in links}
        self.add_grid(action.system, [link.failure_mode for link in links], at_targets)
        for link in links:
            # Without a target to offer, the box is ticked, so that today's ratings are not confirmed by accident.
            offers_target = bool(link.target) and action.is_open
            self.fields[_later_field_name(link.failure_mode)] = forms.BooleanField(
                label=_("Leave it to the next meeting"), required=False, initial=not offers_target
            )
        self.track_changes()

    @property
    def changes(self) -> dict[str, Any]:
        """Of the action's own fields. The grid's ratings are in `new_ratings`."""
        return {name: value for name, value in super().changes.items() if name in (*self.Meta.fields, "version")}

    def _is_left_for_later(self, mode: FailureMode) -> bool:
        """Typing a rating overrides a tick that was there from the start."""
        later_name = _later_field_name(mode)
        if not self.cleaned_data[later_name]:
            return False
        if later_name in self.changed_data:
            return True
        return not any(_rating_field_name(mode, criterion) in self.changed_data for criterion in self.criteria)

    @property
    def new_ratings(self) -> dict[int, dict[str, str]]:
        return {
            mode.pk: self.ratings[mode.pk]
            for mode in self.modes
            if self.ratings[mode.pk] and not self._is_left_for_later(mode)
        }


class AcceptanceForm(PlainModelForm):
    class Meta:
        model = Acceptance
        fields = ["accepted_by", "reason", "until"]
        widgets = {"until": DateInput}


class YearlyCostForm(PlainModelForm):
    class Meta:
        model = YearlyCost
        fields = ["year", "total"]
        help_texts = {"total": _("Wages, spares and contractors, without the cost of downtime.")}
