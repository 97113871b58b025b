from django.contrib.auth import views as auth_views
from django.urls import path

from fmeca.web.accounts import single_sign_on_views, views

urlpatterns = [
    path("sign-in/sso/", single_sign_on_views.start, name="single-sign-on"),
    path("sign-in/sso/done/", single_sign_on_views.done, name="single-sign-on-done"),
    path("sign-in/", views.SignInView.as_view(), name="sign-in"),
    path("sign-out/", auth_views.LogoutView.as_view(), name="sign-out"),
    path("password/", views.ChangePasswordView.as_view(), name="change-password"),
    path("password/forgotten/", views.ForgottenPasswordView.as_view(), name="forgotten-password"),
    path("password/<uidb64>/<token>/", views.SetPasswordView.as_view(), name="password_reset_confirm"),
    path("account/", views.account, name="account"),
    path("account/tokens/new/", views.new_token, name="new-token"),
    path("account/tokens/<int:id>/revoke/", views.revoke_token, name="revoke-token"),
    path("users/", views.users, name="users"),
    path("users/<int:id>/", views.edit_user, name="edit-user"),
    path("users/<int:id>/password-link/", views.reset_link, name="reset-link"),
]
