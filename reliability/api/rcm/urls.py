from django.urls import path

from reliability.api.rcm import views

urlpatterns = [
    path("failure-modes/<int:id>/rcm/", views.Rcm.as_view(), name="rcm"),
    path("systems/<int:id>/rcm/", views.Analyses.as_view(), name="analyses"),
]
