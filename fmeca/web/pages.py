"""What the page views are built from."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from django import forms
from django.contrib import messages
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_stubs_ext import StrOrPromise

from fmeca.core.errors import Conflict
from fmeca.core.formatting import format_number
from fmeca.domain.permissions import Right, rights
from fmeca.models import System
from fmeca.web.authentication import current_user
from fmeca.web.forms import EditForm

P = ParamSpec("P")
F = TypeVar("F", bound=forms.BaseForm)
LIVE_HEADER = "X-Live-State"
#: A longer number might not fit the database's integers.
_WHOLE_NUMBER = re.compile(r"[0-9]{1,17}")


def next_url(request: HttpRequest, default: str) -> str:
    """The page that the person came from, if the link or form says so."""
    target = request.POST.get("next") or request.GET.get("next", "")
    is_local = target.startswith("/") and url_has_allowed_host_and_scheme(target, None)
    return target if is_local else default


def ids_in(data: QueryDict, name: str) -> list[int]:
    """The values of that parameter which could be ids. Any others are passed over."""
    return [int(text) for text in data.getlist(name) if _WHOLE_NUMBER.fullmatch(text)]


def whole_number_in(data: QueryDict, name: str) -> int | None:
    """The first value of that parameter which is a whole number, if any is."""
    for text in data.getlist(name):
        if _WHOLE_NUMBER.fullmatch(text):
            return int(text)
    return None


def paginate(request: HttpRequest, items: QuerySet[Any] | Sequence[Any], size: int) -> Page[Any]:
    return Paginator(items, size).get_page(request.GET.get("page"))


def answer_if_unchanged(request: HttpRequest, state: str | None) -> HttpResponse | None:
    """The answer to a live page's poll when it already shows this state."""
    if state and request.headers.get(LIVE_HEADER) == state:
        return HttpResponse(status=204)
    return None


def render_page(request: HttpRequest, template: str, *, status: int = 200, **context: Any) -> HttpResponse:
    """Django's `render`. For a page of a system, it also tells the template what the reader may do there."""
    system = context.get("system")
    if isinstance(system, System):
        user_rights = rights(current_user(request), system)
        context["is_facilitator"] = Right.FACILITATE in user_rights
        context["may_edit"] = Right.FACILITATE in user_rights and not system.archived_at
        context["may_rate"] = Right.RATE in user_rights and not system.archived_at
    context["is_poll"] = LIVE_HEADER in request.headers
    return render(request, template, context, status=status)


def _add_errors(form: forms.BaseForm, error: ValidationError) -> None:
    by_field = error.message_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.messages}
    for name, texts in by_field.items():
        form.add_error(name if name in form.fields else None, ValidationError(texts))


@dataclass(frozen=True)
class _ConflictRow:
    label: StrOrPromise
    yours: str
    saved: str


def _format_value(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(str, value))
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, int | float):
        return format_number(value)
    return str(value or "")


def _conflict_rows(form: forms.BaseForm, conflict: Conflict) -> list[_ConflictRow]:
    rows = []
    for name, values in conflict.details.get("conflicts", {}).items():
        label = form[name].label if name in form.fields else name
        rows.append(_ConflictRow(label, yours=_format_value(values["yours"]), saved=_format_value(values["saved"])))
    return rows


def form_page(
    request: HttpRequest,
    make_form: Callable[..., F],
    save: Callable[[F], HttpResponse],
    template: str = "form_page.html",
    **context: Any,
) -> HttpResponse:
    """Shows a form and saves it. When saving is refused, it says why and keeps what was typed."""
    if request.method != "POST":
        return render_page(request, template, form=make_form(), **context)
    form = make_form(data=request.POST, files=request.FILES)
    status = 400
    if form.is_valid():
        try:
            return save(form)
        except ValidationError as error:
            _add_errors(form, error)
        except Conflict as conflict:
            status = 409
            if isinstance(form, EditForm) and "version" in conflict.details:
                form = make_form(data=form.rebased_data())
                context |= {"conflict": conflict.message, "conflict_rows": _conflict_rows(form, conflict)}
            else:
                form.add_error(None, conflict.message)
    return render_page(request, template, status=status, form=form, **context)


def button_view(
    view: Callable[Concatenate[HttpRequest, P], str],
) -> Callable[Concatenate[HttpRequest, P], HttpResponse]:
    """A view behind a button. It returns where to go; a refusal shows as a message on the page it came from."""

    @require_POST
    @wraps(view)
    def wrapper(request: HttpRequest, /, *args: P.args, **kwargs: P.kwargs) -> HttpResponse:
        try:
            return redirect(view(request, *args, **kwargs))
        except ValidationError as error:
            messages.error(request, " ".join(error.messages))
        except Conflict as conflict:
            messages.error(request, conflict.message)
        return redirect(next_url(request, "/"))

    return wrapper
