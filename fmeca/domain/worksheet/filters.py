"""Search and filters, the same on the worksheet, the ranking and the API."""

from collections.abc import Mapping

import django_filters
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from fmeca.domain.scoring import ranking
from fmeca.models import AgreedRating, Element, FailureMode, Method, Subset, System

Modes = QuerySet[FailureMode]

#: The kinds of failure mode that a list can be narrowed to. Only the worksheet also offers the archived ones.
KINDS = [
    ("critical", _("Critical")),
    ("unrated", _("Not fully rated")),
    ("differ", _("Experts differ from the agreed rating")),
    ("disputed", _("Experts disagree among themselves")),
    ("review", _("To rate again after an action")),
    ("incomplete", _("Lacking a cause, an effect or a rating")),
]
ORDERINGS = [
    ("rank", _("Highest risk")),
    ("frpn", _("Highest FRPN")),
    ("rpn", _("Highest RPN")),
    ("severity", _("Highest severity")),
    ("occurrence", _("Highest occurrence")),
    ("detection", _("Worst detection")),
    ("ref", _("Reference")),
]
_SEARCHED_FIELDS = ("ref", "element__name", "element__subset__name", *FailureMode.TEXTS)
_MOST_SEARCH_WORDS = 10


def filter_by_kind(system: System, modes: Modes, kind: str) -> Modes:
    agreed = AgreedRating.objects.filter(failure_mode=OuterRef("pk"), criterion__in_use=True)
    if kind == "critical":
        return modes.filter(ranking.critical(system))
    if kind == "unrated":
        return modes.exclude(score__complete=True)
    if kind == "review":
        return modes.filter(to_review=True)
    if kind == "incomplete":
        complete = ~Q(cause="") & ~Q(effect="") & Q(score__complete=True)
        return modes.exclude(complete)
    if kind == "differ":
        return modes.filter(Exists(agreed.exclude(aggregate=None).exclude(aggregate=F("value"))))
    if kind == "disputed":
        return modes.filter(Exists(agreed.filter(disputed=True)))
    return modes


def where_experts_differ(system: System) -> Modes:
    """The failure modes with an agreed rating that is not the experts' aggregate."""
    return filter_by_kind(system, ranking.active_modes(system), "differ")


def _contains(word: str) -> Q:
    # SQLite ignores the case of ASCII letters only, so "échangeur" must also be tried with a capital.
    spellings = {word} if word.isascii() else {word, word.lower(), word.upper(), word.capitalize()}
    condition = Q()
    for field in _SEARCHED_FIELDS:
        for spelling in spellings:
            condition |= Q(**{f"{field}__icontains": spelling})
    return condition


class RankingFilter(django_filters.FilterSet):
    search = django_filters.CharFilter(method="by_words", label=_("Search"), max_length=200)
    subset = django_filters.ModelChoiceFilter(
        field_name="element__subset",
        queryset=Subset.objects.none(),
        label=_("Subset"),
        empty_label=_("All subsets"),
    )
    element = django_filters.ModelChoiceFilter(queryset=Element.objects.none(), label=_("Element"))
    show = django_filters.ChoiceFilter(
        choices=KINDS, method="by_kind", label=_("Show"), empty_label=_("All failure modes")
    )

    def __init__(self, data: Mapping[str, object], *, system: System) -> None:
        archived = data.get("show") == "archived"
        super().__init__(data, system.failure_modes.filter(archived_at__isnull=not archived))
        self.system = system
        self.filters["subset"].queryset = system.subsets.all() if archived else system.subsets.filter(archived_at=None)
        self.filters["element"].queryset = system.elements.all()

    @property
    def in_use(self) -> bool:
        return any(self.data.get(name) for name in RankingFilter.base_filters)

    def by_words(self, modes: Modes, name: str, words: str) -> Modes:
        for word in words.split()[:_MOST_SEARCH_WORDS]:
            modes = modes.filter(_contains(word))
        return modes

    def by_kind(self, modes: Modes, name: str, kind: str) -> Modes:
        return filter_by_kind(self.system, modes, kind)


class WorksheetFilter(RankingFilter):
    show = django_filters.ChoiceFilter(
        choices=[*KINDS, ("archived", _("Archived"))],
        method="by_kind",
        label=_("Show"),
        empty_label=_("All failure modes"),
    )
    ordering = django_filters.ChoiceFilter(
        choices=ORDERINGS, method="in_order", label=_("Sort"), empty_label=_("By subset and element")
    )

    def filter_queryset(self, queryset: Modes) -> Modes:
        modes: Modes = super().filter_queryset(queryset.order_by(*FailureMode.WORKSHEET_ORDER))
        return modes

    def in_order(self, modes: Modes, name: str, key: str) -> Modes:
        if key == "rank":
            return ranking.in_rank_order(modes, self.system.ranking_method)
        if key in Method.values:
            return ranking.in_rank_order(modes, key)
        if key == "ref":
            return modes.order_by("ref_order", "pk")
        rating = AgreedRating.objects.filter(failure_mode=OuterRef("pk"), criterion__key=key).values("value")
        return modes.alias(rating=rating).order_by(F("rating").desc(nulls_last=True), "ref_order", "pk")
