from typing import Any

import django_filters
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from fmeca.models import Action
from fmeca.models.actions import ActionQuerySet

_YES_NO = [("true", "true"), ("false", "false")]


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
    overdue = django_filters.ChoiceFilter(choices=_YES_NO, method="by_overdue", label=_("Overdue"))
    needs_owner = django_filters.ChoiceFilter(choices=_YES_NO, method="by_owner", label=_("Needs an owner"))

    def __init__(self, data: Any, actions: ActionQuerySet) -> None:
        data = data.copy()
        for name in ("overdue", "needs_owner"):
            if name in data:
                data[name] = {"1": "true", "0": "false"}.get(data[name], data[name].lower())
        super().__init__(data, actions.for_display())

    @property
    def in_use(self) -> bool:
        return any(self.data.get(name) for name in self.filters)

    def by_words(self, actions: ActionQuerySet, name: str, words: str) -> ActionQuerySet:
        return actions.filter(Q(title__icontains=words) | Q(description__icontains=words))

    def by_status(self, actions: ActionQuerySet, name: str, status: str) -> ActionQuerySet:
        return actions.open() if status == "open" else actions.filter(status=status)

    def by_overdue(self, actions: ActionQuerySet, name: str, wanted: str) -> ActionQuerySet:
        return actions.overdue() if wanted == "true" else actions.exclude(pk__in=actions.overdue().values("pk"))

    def by_owner(self, actions: ActionQuerySet, name: str, wanted: str) -> ActionQuerySet:
        needing = Q(status__in=Action.OPEN, owner_can_act=False)
        return actions.filter(needing if wanted == "true" else ~needing)
