from django.urls import path

from reliability.api.rcm import views

urlpatterns = [
    path("failure-modes/<int:id>/rcm/", views.RcmDetailView.as_view(), name="rcm"),
    path("systems/<int:id>/rcm/", views.RcmListView.as_view(), name="analyses"),
]
