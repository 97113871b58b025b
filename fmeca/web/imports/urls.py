from django.urls import path

from fmeca.web.imports import views

urlpatterns = [
    path(
        "systems/<int:id>/import/",
        views.upload_page,
        {"kind": "worksheet", "template": "imports/import.html"},
        name="import",
    ),
    path("imports/<int:id>/", views.job_page, name="import-job"),
    path("imports/<int:id>/carry-on/", views.submit_preview, name="carry-on-import"),
    path("imports/<int:id>/undo/", views.undo, name="undo-import"),
    path("imports/<int:id>/profile/", views.save_profile, name="save-import-profile"),
    path("import-profiles/<int:id>/remove/", views.remove_profile, name="remove-import-profile"),
]
