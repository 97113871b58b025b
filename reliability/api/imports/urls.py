from django.urls import path

from reliability.api.imports import views

urlpatterns = [
    path("systems/<int:id>/events/import/", views.LogUploadView.as_view(), name="import-log"),
]
