from django.urls import path

from fmeca.api.meetings import views

urlpatterns = [
    path("systems/<int:id>/meetings/", views.MeetingListView.as_view(), name="meetings"),
    path("meetings/join/", views.JoinView.as_view(), name="join"),
    path("meetings/<int:id>/", views.MeetingDetailView.as_view(), name="meeting"),
    path(
        "meetings/<int:id>/participants/<int:participant>/", views.ParticipantDetailView.as_view(), name="participant"
    ),
    path("meetings/<int:id>/start/", views.StartView.as_view(), name="meeting-start"),
    path("meetings/<int:id>/decide/", views.DecideView.as_view(), name="meeting-decide"),
    path("meetings/<int:id>/new-round/", views.NewRoundView.as_view(), name="meeting-new-round"),
    path("meetings/<int:id>/skip/", views.SkipView.as_view(), name="meeting-skip"),
    path("meetings/<int:id>/park/", views.ParkView.as_view(), name="meeting-park"),
    path("meetings/<int:id>/go-to/", views.GoToView.as_view(), name="meeting-go-to"),
    path("meetings/<int:id>/timer/", views.TimerView.as_view(), name="meeting-timer"),
    path("meetings/<int:id>/new-code/", views.NewCodeView.as_view(), name="meeting-new-code"),
    path("meetings/<int:id>/end/", views.EndView.as_view(), name="meeting-end"),
    path("meetings/<int:id>/reveal/", views.RevealView.as_view(), name="meeting-reveal"),
    path("meetings/<int:id>/vote/", views.VoteView.as_view(), name="meeting-vote"),
    path("meetings/<int:id>/minutes/", views.MinutesView.as_view(), name="meeting-minutes"),
]
