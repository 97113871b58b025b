"""What this app adds to the FMECA's own pages, which load it by address."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from fmeca.domain.permissions import get_system
from fmeca.web.authentication import current_user
from fmeca.web.pages import ids_in, render_page
from reliability.domain.evidence.occurrence import evidence_for
from reliability.models import Log, RcmAnalysis


@require_safe
def notes(request: HttpRequest, id: int) -> HttpResponse:
    log = Log.of(get_system(current_user(request), id))
    modes = list(log.system.failure_modes.filter(pk__in=ids_in(request.GET, "mode")).select_related("score"))
    evidence = {item.mode.pk: item for item in evidence_for(log, modes)}
    analyses = {analysis.failure_mode_id: analysis for analysis in RcmAnalysis.objects.filter(failure_mode__in=modes)}
    return render_page(request, "reliability/fragments/notes.html", modes=modes, evidence=evidence, analyses=analyses)
