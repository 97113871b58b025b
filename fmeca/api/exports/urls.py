from django.urls import path

from fmeca.api.exports import views

urlpatterns = [
    path("systems/<int:id>/export/", views.ExportView.as_view(), name="export"),
]
