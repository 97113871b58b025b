from django.urls import path

from reliability.web.log import views

urlpatterns = [
    path("systems/<int:id>/events/", views.event_list, name="events"),
    path("systems/<int:id>/events/new/", views.new_event, name="new-event"),
    path("systems/<int:id>/observation/", views.edit_observation, name="observation"),
    path("systems/<int:id>/totals/", views.settle_totals, name="settle-totals"),
    path("events/<int:id>/still-open/", views.mark_still_open, name="reopen-event"),
    path("events/<int:id>/close/", views.close_now, name="close-event"),
    path("events/<int:id>/edit/", views.edit_event, name="edit-event"),
    path("events/<int:id>/archive/", views.archive_event, {"archived": True}, name="archive-event"),
    path("events/<int:id>/restore/", views.archive_event, {"archived": False}, name="restore-event"),
]
