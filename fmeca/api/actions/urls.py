from django.urls import path

from fmeca.api.actions import views

urlpatterns = [
    path("actions/", views.AllActionsView.as_view(), name="all-actions"),
    path("actions/<int:id>/", views.ActionDetailView.as_view(), name="action"),
    path("actions/<int:id>/close/", views.CloseActionView.as_view(), name="close-action"),
    path("actions/<int:id>/comments/", views.CommentListView.as_view(), name="comments"),
    path("failure-modes/<int:id>/actions/", views.FailureModeActionsView.as_view(), name="mode-actions"),
    path("failure-modes/<int:id>/acceptance/", views.AcceptanceView.as_view(), name="acceptance"),
    path("systems/<int:id>/actions/", views.SystemActionsView.as_view(), name="actions"),
    path("systems/<int:id>/critical-items/", views.CriticalItemListView.as_view(), name="critical-items"),
    path("systems/<int:id>/costs/", views.CostsView.as_view(), name="costs"),
]
