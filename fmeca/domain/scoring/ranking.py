"""Reads a system's ranking from its stored scores."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from django.db.models import Count, F, Q, QuerySet
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from fmeca.domain import registry
from fmeca.methods.catalogue import METHODS, Band, band_of
from fmeca.methods.maths.ranks import Ranks
from fmeca.models import FailureMode, Method, Score, System

#: The Score field that each method ranks on.
RANKED_FIELD: dict[str, str] = {key: info.ranked_field for key, info in METHODS.items()}


def active_modes(system: System) -> QuerySet[FailureMode]:
    return system.failure_modes.filter(archived_at=None)


def in_rank_order(modes: QuerySet[FailureMode], method: str) -> QuerySet[FailureMode]:
    """Highest risk first and unrated last. Ties go by severity, then occurrence, then reference."""
    fields = (RANKED_FIELD[method], "severity", "occurrence")
    return modes.select_related("score", "element__subset").order_by(
        *(F(f"score__{name}").desc(nulls_last=True) for name in fields), "ref_order", "pk"
    )


def critical(system: System) -> Q:
    """For failure modes: at or over the threshold or, whatever the score, of top severity or under an app's rule."""
    over_threshold = Q(**{f"score__{system.method.shown_field}__gte": system.critical_from})
    condition = over_threshold | Q(score__top_severity=True)
    if rule := registry.critical_rule():
        condition |= Q(pk__in=rule.mode_ids(system))
    return condition


def ranks_of(system: System, method: str) -> Ranks:
    name = RANKED_FIELD[method]
    counts = system.scores.exclude(**{name: None}).values_list(name).annotate(count=Count("*"))
    return Ranks(dict(counts))


@dataclass(frozen=True)
class Verdict:
    """That a failure mode is critical, and why."""

    label: StrOrPromise
    reason: StrOrPromise


_OVER_THRESHOLD = Verdict(_("Critical"), _("At or over the threshold"))
_TOP_SEVERITY = Verdict(_("Critical: severity"), _("Top severity is critical whatever the score"))


@dataclass(frozen=True)
class Standing:
    """A failure mode with its scores and its place among the system's others."""

    mode: FailureMode
    #: None until the mode has been scored for the first time, and while it is archived.
    score: Score | None
    #: By method.
    ranks: Mapping[str, int | None] = field(default_factory=dict)
    #: By the system's own method.
    rank: int | None = None
    over_threshold: bool = False
    #: The maintenance band that its criticality factor falls in, if it has that factor.
    band: Band | None = None
    #: The verdict of an app's rule that makes it critical whatever its score.
    rule_verdict: Verdict | None = None

    @property
    def rpn_rank(self) -> int | None:
        return self.ranks.get(Method.RPN)

    @property
    def frpn_rank(self) -> int | None:
        return self.ranks.get(Method.FRPN)

    @property
    def verdict(self) -> Verdict | None:
        """None if it is not critical. An app's rule comes first, since it also decides what covers the mode."""
        if self.rule_verdict:
            return self.rule_verdict
        if self.over_threshold:
            return _OVER_THRESHOLD
        if self.score and self.score.top_severity:
            return _TOP_SEVERITY
        return None

    @property
    def critical(self) -> bool:
        return self.verdict is not None

    @property
    def rise(self) -> int:
        """How many places higher FRPN puts it than RPN does."""
        if self.rpn_rank is None or self.frpn_rank is None:
            return 0
        return self.rpn_rank - self.frpn_rank


class Ranking:
    """Gives any of a system's failure modes its ranks, with one query for each method."""

    def __init__(self, system: System, *further_methods: str) -> None:
        """It ranks by RPN, by FRPN, by the system's own method, and by any further ones."""
        self._system = system
        self._bands = system.bands
        methods = {Method.RPN, Method.FRPN, system.ranking_method, *further_methods}
        self._ranks_by_method = {method: ranks_of(system, method) for method in methods}

    @cached_property
    def _rule_verdicts(self) -> dict[int, Verdict]:
        """By the id of each failure mode that an app's rule makes critical."""
        rule = registry.critical_rule()
        if rule is None:
            return {}
        return dict.fromkeys(rule.mode_ids(self._system), Verdict(rule.label, rule.reason))

    def standing(self, mode: FailureMode) -> Standing:
        rule_verdict = self._rule_verdicts.get(mode.pk)
        score: Score | None = getattr(mode, "score", None)
        if score is None:
            return Standing(mode, None, rule_verdict=rule_verdict)
        ranks = {
            method: method_ranks.of(getattr(score, RANKED_FIELD[method]))
            for method, method_ranks in self._ranks_by_method.items()
        }
        value = getattr(score, self._system.method.shown_field)
        over_threshold = value is not None and value >= self._system.critical_from
        band = band_of(score.criticality_factor, self._bands)
        return Standing(mode, score, ranks, ranks[self._system.ranking_method], over_threshold, band, rule_verdict)

    def standings(self, modes: Iterable[FailureMode]) -> list[Standing]:
        return [self.standing(mode) for mode in modes]
