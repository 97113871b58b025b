from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.domain.history.wording import describe_entries
from fmeca.domain.permissions import get_in_system, get_system, require_administrator
from fmeca.models import FailureMode, HistoryEntry, System
from fmeca.web.authentication import current_user
from fmeca.web.pages import paginate, render_page


def _render_history(
    request: HttpRequest, entries: QuerySet[HistoryEntry], system: System | None, title: str
) -> HttpResponse:
    listed = paginate(request, entries.select_related("actor"), 50)
    history = describe_entries(listed, system.criteria.all() if system else ())
    return render_page(
        request,
        "history/page.html",
        system=system,
        tab="worksheet",
        title=title,
        listed=listed,
        history=history,
    )


@require_safe
def system_history(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    return _render_history(request, system.history.all(), system, _("History"))


@require_safe
def row_history(request: HttpRequest, id: int) -> HttpResponse:
    mode = get_in_system(current_user(request), FailureMode, id)
    return _render_history(request, mode.history.all(), mode.system, _("History of %(ref)s") % {"ref": mode.ref})


@require_safe
def account_history(request: HttpRequest) -> HttpResponse:
    require_administrator(current_user(request))
    entries = HistoryEntry.objects.filter(system=None, rulebase=None)
    return _render_history(request, entries, None, _("History of the accounts"))
