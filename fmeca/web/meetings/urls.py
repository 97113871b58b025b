from django.urls import path

from fmeca.web.meetings import live_views, views

urlpatterns = [
    path("join/", live_views.join, name="join"),
    path("meetings/<int:id>/vote/", live_views.phone, name="phone"),
    path("meetings/<int:id>/beforehand/", live_views.vote_beforehand, name="vote-beforehand"),
    path("meetings/<int:id>/facilitate/", live_views.desk, name="facilitate"),
    path("meetings/<int:id>/projector/", live_views.projector, name="projector"),
    path("systems/<int:id>/meetings/", views.meetings, name="meetings"),
    path("systems/<int:id>/meetings/new/", views.new_meeting, name="new-meeting"),
    path("meetings/<int:id>/", views.meeting_page, name="meeting"),
    path("meetings/<int:id>/edit/", views.edit_meeting, name="edit-meeting"),
    path("meetings/<int:id>/agenda/", views.edit_agenda, name="edit-agenda"),
    path("meetings/<int:id>/add/", views.new_failure_mode, name="meeting-failure-mode"),
    path("meetings/<int:id>/calendar/", views.calendar, name="meeting-calendar"),
    path("meetings/<int:id>/minutes/", views.minutes_page, name="minutes"),
]
