from django.urls import include, path

urlpatterns = [
    path("", include("fmeca.api.accounts.urls")),
    path("", include("fmeca.api.actions.urls")),
    path("", include("fmeca.api.backups.urls")),
    path("", include("fmeca.api.exports.urls")),
    path("", include("fmeca.api.history.urls")),
    path("", include("fmeca.api.imports.urls")),
    path("", include("fmeca.api.matrices.urls")),
    path("", include("fmeca.api.meetings.urls")),
    path("", include("fmeca.api.reports.urls")),
    path("", include("fmeca.api.reuse.urls")),
    path("", include("fmeca.api.rulebases.urls")),
    path("", include("fmeca.api.scoring.urls")),
    path("", include("fmeca.api.systems.urls")),
    path("", include("fmeca.api.teams.urls")),
    path("", include("fmeca.api.worksheet.urls")),
]
