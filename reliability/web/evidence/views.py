from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.domain.permissions import Right, get_system
from fmeca.web.authentication import current_user
from fmeca.web.pages import answer_if_unchanged, button_view, ids_in, paginate, render_page
from reliability.domain.evidence import changes, occurrence
from reliability.models import Log

_PAGE_SIZE = 100
#: How many contradicted ratings one press of the button sends to a meeting.
_MAX_PUT_ON_AGENDA = 200


@require_safe
def evidence_page(request: HttpRequest, id: int) -> HttpResponse:
    log = Log.of(get_system(current_user(request), id))
    if answer := answer_if_unchanged(request, log.state):
        return answer

    evidence = occurrence.all_evidence(log)
    contradicted_ids = [item.mode.pk for item in evidence if item.contradicted]
    return render_page(
        request,
        "reliability/evidence/evidence.html",
        system=log.system,
        tab="reliability",
        log=log,
        listed=paginate(request, evidence, _PAGE_SIZE),
        contradicted=contradicted_ids[:_MAX_PUT_ON_AGENDA],
        unanalysed=occurrence.unanalysed_elements(log),
        has_levels=bool(occurrence.level_limits(log.system)),
    )


@button_view
def put_on_agenda(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE)
    meeting = changes.put_on_agenda(
        actor=user, system=system, failure_modes=ids_in(request.POST, "mode"), elements=ids_in(request.POST, "element")
    )
    messages.success(request, _("Put on the agenda of “%(name)s”.") % {"name": meeting})
    return reverse("meeting", args=[meeting.pk])
