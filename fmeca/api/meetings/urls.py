from django.urls import path

from fmeca.api.meetings import serializers as shapes
from fmeca.api.meetings import views
from fmeca.domain.meetings import facilitation, participants

_CONTROLS = {
    "start": views.control_view(facilitation.start),
    "decide": views.control_view(facilitation.decide, shapes.DecisionSerializer),
    "new-round": views.control_view(facilitation.new_round, shapes.RoundSerializer),
    "skip": views.control_view(facilitation.skip, shapes.RoundSerializer),
    "park": views.control_view(facilitation.park, shapes.ParkSerializer),
    "go-to": views.control_view(facilitation.go_to, shapes.ItemSerializer),
    "timer": views.control_view(facilitation.set_timer, shapes.TimerSerializer),
    "new-code": views.control_view(participants.change_code),
    "end": views.control_view(facilitation.end),
    "reveal": views.Reveal.as_view(),
    "vote": views.CastVote.as_view(),
    "minutes": views.Minutes.as_view(),
}
urlpatterns = [
    path("systems/<int:id>/meetings/", views.Meetings.as_view(), name="meetings"),
    path("meetings/join/", views.Join.as_view(), name="join"),
    path("meetings/<int:id>/", views.OneMeeting.as_view(), name="meeting"),
    path("meetings/<int:id>/participants/<int:participant>/", views.OneParticipant.as_view(), name="participant"),
    *(path(f"meetings/<int:id>/{name}/", view, name=f"meeting-{name}") for name, view in _CONTROLS.items()),
]
