"""The filters of the action plan, shared by its pages and the API."""

from collections.abc import Mapping

import django_filters
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from fmeca.models import Action
from fmeca.models.actions import ActionQuerySet

_TRUE_OR_FALSE = [("true", "true"), ("false", "false")]
_OTHER_SPELLINGS = {"1": "true", "0": "false"}


class ActionFilter(django_filters.FilterSet):
    search = django_filters.CharFilter(method="by_words", label=_("Search"), max_length=200)
    status = django_filters.ChoiceFilter(
        choices=[("open", _("Open")), *Action.Status.choices],
        method="by_status",
        label=_("Status"),
        empty_label=_("Any status"),
    )
    kind = django_filters.ChoiceFilter(choices=Action.Kind.choices, label=_("Kind"), empty_label=_("Any kind"))
    owner = django_filters.CharFilter(field_name="owner__username", lookup_expr="iexact", label=_("Owner"))
    overdue = django_filters.ChoiceFilter(choices=_TRUE_OR_FALSE, method="by_overdue", label=_("Overdue"))
    needs_owner = django_filters.ChoiceFilter(
        choices=_TRUE_OR_FALSE, method="by_needs_owner", label=_("Needs an owner")
    )

    def __init__(self, data: Mapping[str, str], actions: ActionQuerySet) -> None:
        # Not dict(data), which would give lists for a request's parameters.
        data = dict(data.items())
        for name in ("overdue", "needs_owner"):
            if name in data:
                typed = data[name].lower()
                data[name] = _OTHER_SPELLINGS.get(typed, typed)
        super().__init__(data, actions.for_display())

    @property
    def in_use(self) -> bool:
        return any(self.data.get(name) for name in self.filters)

    def by_words(self, actions: ActionQuerySet, name: str, words: str) -> ActionQuerySet:
        return actions.filter(Q(title__icontains=words) | Q(description__icontains=words))

    def by_status(self, actions: ActionQuerySet, name: str, status: str) -> ActionQuerySet:
        if status == "open":
            return actions.open()
        return actions.filter(status=status)

    def by_overdue(self, actions: ActionQuerySet, name: str, wanted: str) -> ActionQuerySet:
        if wanted == "true":
            return actions.overdue()
        return actions.exclude(pk__in=actions.overdue().values("pk"))

    def by_needs_owner(self, actions: ActionQuerySet, name: str, wanted: str) -> ActionQuerySet:
        needs_owner = Q(status__in=Action.OPEN, owner_can_act=False)
        return actions.filter(needs_owner if wanted == "true" else ~needs_owner)
