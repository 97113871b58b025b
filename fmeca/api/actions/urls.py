from django.urls import path

from fmeca.api.actions import views

urlpatterns = [
    path("actions/", views.AllActions.as_view(), name="all-actions"),
    path("actions/<int:id>/", views.OneAction.as_view(), name="action"),
    path("actions/<int:id>/close/", views.Close.as_view(), name="close-action"),
    path("actions/<int:id>/comments/", views.Comments.as_view(), name="comments"),
    path("failure-modes/<int:id>/actions/", views.ModeActions.as_view(), name="mode-actions"),
    path("failure-modes/<int:id>/acceptance/", views.Accept.as_view(), name="acceptance"),
    path("systems/<int:id>/actions/", views.SystemActions.as_view(), name="actions"),
    path("systems/<int:id>/critical-items/", views.CriticalItems.as_view(), name="critical-items"),
    path("systems/<int:id>/costs/", views.Costs.as_view(), name="costs"),
]
