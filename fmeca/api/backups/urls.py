from django.urls import path

from fmeca.api.backups import views

urlpatterns = [
    path("systems/<int:id>/whole/", views.Export.as_view(), name="export-system"),
    path("systems/whole/", views.Import.as_view(), name="import-system"),
]
