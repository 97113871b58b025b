from django.urls import include, path

urlpatterns = [
    path("", include(f"fmeca.{subject}.api"))
    for subject in (
        "access",
        "systems",
        "worksheet",
        "scoring",
        "history",
        "spreadsheets",
        "meetings",
        "rulebases",
        "actions",
        "matrices",
        "reports",
        "reuse",
        "backups",
    )
]
