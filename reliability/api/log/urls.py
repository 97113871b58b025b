from django.urls import path

from reliability.api.log import views

urlpatterns = [
    path("systems/<int:id>/events/", views.Events.as_view(), name="events"),
    path("systems/<int:id>/observation/", views.Observation.as_view(), name="observation"),
    path("events/<int:id>/", views.OneEvent.as_view(), name="event"),
    path("events/<int:id>/restore/", views.Restore.as_view(), name="restore-event"),
]
