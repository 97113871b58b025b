from django.urls import path

from fmeca.api.scoring import views

urlpatterns = [
    path("systems/<int:id>/method-comparison/", views.MethodComparisonView.as_view(), name="compare-methods"),
    path("systems/<int:id>/rank-stability/", views.RankStabilityView.as_view(), name="rank-stability"),
    path("systems/<int:id>/rankings/", views.RankingsView.as_view(), name="rankings"),
]
