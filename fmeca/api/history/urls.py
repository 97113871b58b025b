from django.urls import path

from fmeca.api.history import views

urlpatterns = [
    path("systems/<int:id>/history/", views.SystemHistoryView.as_view(), name="history"),
    path("failure-modes/<int:id>/history/", views.FailureModeHistoryView.as_view(), name="row-history"),
]
