from django.urls import path

from fmeca.api.teams import views

urlpatterns = [
    path("systems/<int:id>/members/", views.Members.as_view(), name="members"),
    path("members/<int:id>/", views.OneMember.as_view(), name="member"),
    path("systems/<int:id>/invitations/", views.Invitations.as_view(), name="invitations"),
    path("invitations/<int:id>/", views.OneInvitation.as_view(), name="invitation"),
]
