"""Reads what scoring needs: scales, agreed ratings, figures and the experts' weights."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal

from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.methods.maths.scales import Scale
from fmeca.models import AgreedRating, Criterion, FailureMode, Method, System


def scales_of(criteria: Iterable[Criterion]) -> dict[str, Scale]:
    return {criterion.key: criterion.scale for criterion in criteria}


def agreed_values(mode_ids: Iterable[int]) -> dict[int, dict[str, Decimal]]:
    """By failure mode id, then by criterion key. A mode with no rating gives an empty dictionary."""
    values: dict[int, dict[str, Decimal]] = defaultdict(dict)
    rows = AgreedRating.objects.filter(failure_mode__in=mode_ids, criterion__in_use=True)
    for mode_id, key, value in rows.values_list("failure_mode", "criterion__key", "value"):
        values[mode_id][key] = value
    return values


def scoring_inputs(system: System, mode_ids: Sequence[int]) -> dict[int, dict[str, Decimal]]:
    """The agreed ratings and, where that method is on, the figures of MIL-STD-1629A."""
    values = agreed_values(mode_ids)
    if Method.MIL in system.methods:
        for pk, *figures in FailureMode.objects.filter(pk__in=mode_ids).values_list("pk", *MIL_FIGURES):
            for name, figure in zip(MIL_FIGURES, figures, strict=True):
                if figure is not None:
                    values[pk][name] = Decimal(str(figure))
    return {pk: values[pk] for pk in mode_ids}


def weights_of(system: System) -> dict[int | None, Decimal]:
    """By user id. Guests and anonymous votes, which have none, weigh 1."""
    return defaultdict(lambda: Decimal(1), system.memberships.values_list("user", "weight"))
