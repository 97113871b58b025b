from django.urls import path

from fmeca.api.imports import views

urlpatterns = [
    path("systems/<int:id>/import/", views.UploadView.as_view(), name="import"),
    path("imports/<int:id>/", views.ImportDetailView.as_view(), name="import-job"),
    path("imports/<int:id>/confirm/", views.ConfirmImportView.as_view(), name="confirm-import"),
    path("imports/<int:id>/undo/", views.UndoImportView.as_view(), name="undo-import"),
    path("imports/<int:id>/profile/", views.SaveProfileView.as_view(), name="save-import-profile"),
    path("systems/<int:id>/import-profiles/", views.ProfileListView.as_view(), name="import-profiles"),
    path("import-profiles/<int:id>/", views.ProfileDetailView.as_view(), name="import-profile"),
]
