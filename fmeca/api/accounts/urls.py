from django.urls import path

from fmeca.api.accounts import views

urlpatterns = [
    path("me/", views.MeView.as_view(), name="me"),
    path("users/", views.UserListView.as_view(), name="users"),
    path("users/<int:id>/", views.UserDetailView.as_view(), name="user"),
    path("tokens/", views.TokenListView.as_view(), name="tokens"),
    path("tokens/<int:id>/", views.TokenDetailView.as_view(), name="token"),
]
