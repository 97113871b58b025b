from django.urls import path

from fmeca.api.imports import views

urlpatterns = [
    path("systems/<int:id>/import/", views.Upload.as_view(), name="import"),
    path("imports/<int:id>/", views.Job.as_view(), name="import-job"),
    path("imports/<int:id>/confirm/", views.Confirm.as_view(), name="confirm-import"),
    path("imports/<int:id>/undo/", views.Undo.as_view(), name="undo-import"),
]
