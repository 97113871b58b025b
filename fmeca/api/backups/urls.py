from django.urls import path

from fmeca.api.backups import views

urlpatterns = [
    path("systems/<int:id>/whole/", views.ExportSystemView.as_view(), name="export-system"),
    path("systems/whole/", views.ImportSystemView.as_view(), name="import-system"),
]
