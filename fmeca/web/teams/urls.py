from django.urls import path

from fmeca.web.teams import views

urlpatterns = [
    path("systems/<int:id>/team/", views.team_page, name="team"),
    path("systems/<int:id>/team/add/", views.add_member, name="add-member"),
    path("systems/<int:id>/team/invite/", views.invite_to_team, name="invite-to-team"),
    path("members/<int:id>/", views.edit_member, name="edit-member"),
    path("members/<int:id>/remove/", views.remove_member, name="remove-member"),
    path("users/invite/", views.invite_to_installation, name="invite-user"),
    path("invitations/<int:id>/withdraw/", views.withdraw_invitation, name="withdraw-invitation"),
    path("welcome/<secret>/", views.invitation_page, name="invitation"),
]
