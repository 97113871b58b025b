"""The page that imports a whole system."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from fmeca.domain.backups.system_import import import_uploaded_system
from fmeca.domain.permissions import require_administrator
from fmeca.web.authentication import current_user
from fmeca.web.imports.forms import UploadForm
from fmeca.web.pages import form_page


def import_page(request: HttpRequest) -> HttpResponse:
    user = current_user(request)
    require_administrator(user)

    def save(form: UploadForm) -> HttpResponse:
        imported = import_uploaded_system(actor=user, file=form.cleaned_data["file"])
        messages.success(request, _("The system has been imported."))
        if imported.new_accounts:
            names = ", ".join(map(str, imported.new_accounts))
            text = _(
                "These people had no account here. Each now has one that cannot sign in until you allow it, on the "
                "People page: %(names)s."
            )
            messages.info(request, text % {"names": names})
        for warning in imported.warnings:
            messages.info(request, warning)
        return redirect(imported.system)

    intro = _(
        "Choose the file that “Export the whole system” gave, here or on another installation. It becomes a new "
        "system. For a spreadsheet, create a system and use Import on its worksheet."
    )
    return form_page(
        request,
        UploadForm,
        save,
        title=_("Import a whole system"),
        intro=intro,
        submit=_("Import"),
        cancel=reverse("home"),
    )
