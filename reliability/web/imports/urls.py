from django.urls import path

from fmeca.web.imports.views import upload_page

urlpatterns = [
    path(
        "systems/<int:id>/events/import/",
        upload_page,
        {"kind": "log", "template": "reliability/imports/import.html"},
        name="import-log",
    ),
]
