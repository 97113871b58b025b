from django.urls import include, path

urlpatterns = [
    path("", include(f"fmeca.{module}"))
    for module in (
        "web.accounts.views",
        "web.teams.views",
        "web.accounts.single_sign_on_views",
        "web.systems.views",
        "web.worksheet.views",
        "web.worksheet.structure_views",
        "web.scoring.views",
        "web.history.views",
        "web.imports.views",
        "web.meetings.views",
        "web.meetings.live_views",
        "web.rulebases.editor_views",
        "web.rulebases.views",
        "web.systems.overview_views",
        "web.actions.views",
        "web.matrices.views",
        "web.reports.views",
        "web.reuse.views",
        "web.backups.views",
    )
]
