from django.urls import include, path

urlpatterns = [
    path("", include("fmeca.web.accounts.urls")),
    path("", include("fmeca.web.actions.urls")),
    path("", include("fmeca.web.backups.urls")),
    path("", include("fmeca.web.history.urls")),
    path("", include("fmeca.web.imports.urls")),
    path("", include("fmeca.web.matrices.urls")),
    path("", include("fmeca.web.meetings.urls")),
    path("", include("fmeca.web.reports.urls")),
    path("", include("fmeca.web.reuse.urls")),
    path("", include("fmeca.web.rulebases.urls")),
    path("", include("fmeca.web.scoring.urls")),
    path("", include("fmeca.web.systems.urls")),
    path("", include("fmeca.web.teams.urls")),
    path("", include("fmeca.web.worksheet.urls")),
]
