from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.forms import model_to_dict
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fmeca.domain.actions.changes import PLAN, REPORT, possible_owners
from fmeca.domain.scoring.inputs import agreed_values
from fmeca.methods.formatting import format_rating
from fmeca.methods.parsing import parse_rating
from fmeca.models import Acceptance, Action, FailureMode, System, User, YearlyCost
from fmeca.web.forms import DateInput, EditForm, PlainModelForm


class _RatingsGrid(forms.BaseForm):
    """A line of ratings for each failure mode, beside the ones that it has now."""

    def add_grid(self, system: System, modes: Iterable[FailureMode], start: Mapping[int, Mapping[str, Any]]) -> None:
        self.criteria, self.modes = system.criteria_in_use(), list(modes)
        self.now = agreed_values([mode.pk for mode in self.modes])
        for mode in self.modes:
            for criterion in self.criteria:
                self.fields[f"rating-{mode.pk}-{criterion.key}"] = forms.CharField(
                    label=f"{mode.ref}, {criterion.name}",
                    required=False,
                    initial=format_rating(start.get(mode.pk, {}).get(criterion.key), criterion.key),
                    widget=forms.TextInput({"aria-label": f"{mode.ref}, {criterion.name}", "size": 3}),
                )

    @property
    def plain_fields(self) -> list[forms.BoundField]:
        return [field for field in self.visible_fields() if not field.name.startswith(("rating-", "later-"))]

    @property
    def grid(self) -> list[tuple[FailureMode, list[tuple[str, forms.BoundField]], forms.BoundField | None]]:
        return [
            (
                mode,
                [
                    (format_rating(self.now[mode.pk].get(c.key), c.key), self[f"rating-{mode.pk}-{c.key}"])
                    for c in self.criteria
                ],
                self[f"later-{mode.pk}"] if f"later-{mode.pk}" in self.fields else None,
            )
            for mode in self.modes
        ]

    def clean(self) -> dict[str, Any]:
        self.ratings: dict[int, dict[str, str]] = {}
        for mode in self.modes:
            self.ratings[mode.pk] = {}
            for criterion in self.criteria:
                name = f"rating-{mode.pk}-{criterion.key}"
                try:
                    if parse_rating(self.cleaned_data.get(name), criterion.name, criterion.scale) is not None:
                        self.ratings[mode.pk][criterion.key] = self.cleaned_data[name]
                except ValidationError as error:
                    self.add_error(name, error)
        return self.cleaned_data


class NewActionForm(_RatingsGrid, PlainModelForm):
    refs = forms.CharField(
        label=_("Failure modes that it serves"), help_text=_("Their references, with commas between them.")
    )

    class Meta:
        model = Action
        fields = PLAN
        widgets = {"due": DateInput}

    def __init__(self, *, system: System, modes: list[FailureMode], targets: Any = None, **options: Any) -> None:
        super().__init__(**options)
        self.system = system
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
        refs = [ref.strip() for ref in self.cleaned_data["refs"].replace(";", ",").split(",") if ref.strip()][:1000]
        found = {mode.ref: mode for mode in self.system.failure_modes.filter(ref__in=refs)}
        if missing := [ref for ref in refs if ref not in found]:
            raise ValidationError(gettext("This worksheet has no failure mode %(id)s.") % {"id": missing[0]})
        return [found[ref] for ref in refs]

    @property
    def targets(self) -> dict[int, dict[str, str]]:
        return {mode.pk: self.ratings.get(mode.pk, {}) for mode in self.cleaned_data["refs"]}


class ActionForm(EditForm, NewActionForm):
    class Meta(NewActionForm.Meta):
        fields = (*PLAN, "actual_cost")  # type: ignore[assignment]

    def __init__(self, *, action: Action, **options: Any) -> None:
        links = list(action.links.select_related("failure_mode"))
        super().__init__(
            system=action.system,
            modes=[link.failure_mode for link in links],
            targets={link.failure_mode_id: link.target for link in links},
            initial=model_to_dict(action),
            **options,
        )


class CloseForm(EditForm, _RatingsGrid, PlainModelForm):
    class Meta:
        model = Action
        fields = REPORT
        widgets = {"done_on": DateInput}

    def __init__(self, *, action: Action, may_rate: bool, **options: Any) -> None:
        initial = model_to_dict(action)
        super().__init__(initial=initial | {"done_on": action.done_on or timezone.localdate()}, **options)
        links = [link for link in action.links.select_related("failure_mode") if not link.result and may_rate]
        links = [link for link in links if not link.failure_mode.archived_at]
        now = agreed_values([link.failure_mode_id for link in links])
        start = {link.failure_mode_id: now[link.failure_mode_id] | link.target for link in links}
        self.add_grid(action.system, (link.failure_mode for link in links), start)
        for link in links:
            self.fields[f"later-{link.failure_mode_id}"] = forms.BooleanField(
                label=_("Leave it to the next meeting"), required=False, initial=not (link.target and action.is_open)
            )
        self.track_changes()

    @property
    def new_ratings(self) -> dict[int, dict[str, str]]:
        """Typing a rating overrides a tick that was there from the start."""

        def is_later(pk: int) -> bool:
            typed = any(name.startswith(f"rating-{pk}-") for name in self.changed_data)
            return bool(self.cleaned_data[f"later-{pk}"]) and (not typed or f"later-{pk}" in self.changed_data)

        return {pk: ratings for pk, ratings in self.ratings.items() if ratings and not is_later(pk)}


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
