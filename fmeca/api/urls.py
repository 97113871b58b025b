from django.urls import include, path

urlpatterns = [
    path("", include(f"fmeca.api.{subject}.views"))
    for subject in (
        "accounts",
        "systems",
        "worksheet",
        "scoring",
        "history",
        "imports",
        "meetings",
        "rulebases",
        "actions",
        "matrices",
        "reports",
        "reuse",
        "backups",
    )
]
