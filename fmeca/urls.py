from django.urls import include, path

urlpatterns = [
    path("", include(f"fmeca.{module}"))
    for module in (
        "access.account_views",
        "access.team_views",
        "access.single_sign_on",
        "systems.views",
        "worksheet.views",
        "worksheet.structure_views",
        "scoring.views",
        "history.views",
        "spreadsheets.views",
        "meetings.views",
        "meetings.screens",
        "rulebases.editor",
        "rulebases.views",
        "systems.overview",
        "actions.views",
        "matrices.views",
        "reports.views",
        "reuse.views",
        "backups.views",
    )
]
