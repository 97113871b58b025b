from django.urls import path

from reliability.web.evidence import views

urlpatterns = [
    path("systems/<int:id>/evidence/", views.evidence_page, name="evidence"),
    path("systems/<int:id>/evidence/agenda/", views.put_on_agenda, name="evidence-agenda"),
]
