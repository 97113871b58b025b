from django.urls import path

from fmeca.api.accounts import views

urlpatterns = [
    path("me/", views.Me.as_view(), name="me"),
    path("users/", views.Users.as_view(), name="users"),
    path("users/<int:id>/", views.OneUser.as_view(), name="user"),
    path("tokens/", views.Tokens.as_view(), name="tokens"),
    path("tokens/<int:id>/", views.OneToken.as_view(), name="token"),
]
