from django.urls import path

from fmeca.api.teams import views

urlpatterns = [
    path("systems/<int:id>/members/", views.MemberListView.as_view(), name="members"),
    path("members/<int:id>/", views.MemberDetailView.as_view(), name="member"),
    path("systems/<int:id>/invitations/", views.InvitationListView.as_view(), name="invitations"),
    path("invitations/<int:id>/", views.InvitationDetailView.as_view(), name="invitation"),
]
