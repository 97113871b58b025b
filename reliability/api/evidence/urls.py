from django.urls import path

from reliability.api.evidence import views

urlpatterns = [
    path("systems/<int:id>/evidence/", views.EvidenceListView.as_view(), name="evidence"),
]
