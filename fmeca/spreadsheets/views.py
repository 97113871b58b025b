from django import forms
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.utils.translation import gettext_lazy as _

from fmeca import limits
from fmeca.access.authentication import signed_in
from fmeca.access.rules import May, get_system
from fmeca.pages import form_page, page
from fmeca.spreadsheets.importing import import_worksheet


class ImportForm(forms.Form):
    file = forms.FileField(label=_("CSV file"))


def import_page(request: HttpRequest, id: int) -> HttpResponse:
    user = signed_in(request)
    system = get_system(user, id, May.FACILITATE)

    def save(form: ImportForm) -> HttpResponse:
        file = form.cleaned_data["file"]
        content = file.read(limits.UPLOAD_BYTES + 1)
        result = import_worksheet(actor=user, system=system, name=file.name, content=content)
        return page(request, "spreadsheets/imported.html", system=system, tab="worksheet", result=result)

    return form_page(request, ImportForm, save, "spreadsheets/import.html", system=system, tab="worksheet")


urlpatterns = [path("systems/<int:id>/import/", import_page, name="import")]
