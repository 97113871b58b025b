from django.urls import path

from fmeca.web.history import views

urlpatterns = [
    path("systems/<int:id>/history/", views.system_history, name="history"),
    path("failure-modes/<int:id>/history/", views.row_history, name="row-history"),
    path("users/history/", views.account_history, name="account-history"),
]
