"""The facilitator's answer on totals that an element's dated stops may also cover."""

from collections.abc import Iterable

from django.db.models import QuerySet, Sum
from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.domain.changes import Change, changing
from fmeca.models import Element, System, User
from reliability.domain.log.changes import mark_log_changed
from reliability.models import Total

ANSWERS = ("remove", "other_period", "same_period")


def _remove(change: Change, element: Element, totals: QuerySet[Total]) -> None:
    sums = totals.aggregate(total_failures=Sum("failures"), total_hours=Sum("hours"), total_cost=Sum("cost"))
    totals.delete()
    change.log("total.removed", element, {name: (value, None) for name, value in sums.items() if value})


def _set_period(change: Change, element: Element, totals: QuerySet[Total], other_period: bool) -> bool:
    """Says whether anything changed."""
    if not totals.exclude(other_period=other_period).update(other_period=other_period):
        return False
    change.log("total.changed", element, {"other_period": (not other_period, other_period)})
    return True


def settle_totals(*, actor: User, system: System, elements: Iterable[int], answer: str) -> None:
    """Removes the totals of these elements, or says whether they are for the observation period."""
    if answer not in ANSWERS:
        raise invalid("answer", _("Say what to do with the totals."))
    element_ids = list(dict.fromkeys(elements))
    if not element_ids:
        raise invalid("elements", _("Choose at least one element."))

    with changing(actor, system.pk) as change:
        has_changed = False
        for element_id in element_ids:
            totals = Total.objects.filter(system=system, element=element_id)
            first = totals.select_related("element").first()
            if first is None:
                raise invalid("elements", _("No element with the id %(id)s has totals.") % {"id": element_id})
            if answer == "remove":
                _remove(change, first.element, totals)
                has_changed = True
            elif _set_period(change, first.element, totals, other_period=answer == "other_period"):
                has_changed = True
        if has_changed:
            mark_log_changed(change)
