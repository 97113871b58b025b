from django.urls import path

from reliability.api.log import views

urlpatterns = [
    path("systems/<int:id>/events/", views.EventListView.as_view(), name="events"),
    path("systems/<int:id>/observation/", views.ObservationView.as_view(), name="observation"),
    path("systems/<int:id>/totals/", views.SettleTotalsView.as_view(), name="settle-totals"),
    path("events/<int:id>/", views.EventDetailView.as_view(), name="event"),
    path("events/<int:id>/restore/", views.RestoreEventView.as_view(), name="restore-event"),
]
