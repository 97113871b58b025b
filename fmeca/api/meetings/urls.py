from django.urls import path

from fmeca.api.meetings import serializers, views
from fmeca.domain.meetings import facilitation, participants

_CONTROLS = {
    "start": views.control_view(facilitation.start),
    "decide": views.control_view(facilitation.decide, serializers.DecisionSerializer),
    "new-round": views.control_view(facilitation.new_round, serializers.RoundSerializer),
    "skip": views.control_view(facilitation.skip, serializers.RoundSerializer),
    "park": views.control_view(facilitation.park, serializers.ParkSerializer),
    "go-to": views.control_view(facilitation.go_to, serializers.ItemSerializer),
    "timer": views.control_view(facilitation.set_timer, serializers.TimerSerializer),
    "new-code": views.control_view(participants.change_code),
    "end": views.control_view(facilitation.end),
    "reveal": views.RevealView.as_view(),
    "vote": views.VoteView.as_view(),
    "minutes": views.MinutesView.as_view(),
}
urlpatterns = [
    path("systems/<int:id>/meetings/", views.MeetingListView.as_view(), name="meetings"),
    path("meetings/join/", views.JoinView.as_view(), name="join"),
    path("meetings/<int:id>/", views.MeetingDetailView.as_view(), name="meeting"),
    path(
        "meetings/<int:id>/participants/<int:participant>/", views.ParticipantDetailView.as_view(), name="participant"
    ),
    *(path(f"meetings/<int:id>/{name}/", view, name=f"meeting-{name}") for name, view in _CONTROLS.items()),
]
