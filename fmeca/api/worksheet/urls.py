from django.urls import path

from fmeca.api.worksheet import views

urlpatterns = [
    # Subsets
    path("systems/<int:id>/subsets/", views.SubsetListView.as_view(), name="subsets"),
    path("subsets/<int:id>/", views.SubsetDetailView.as_view(), name="subset"),
    path("subsets/<int:id>/restore/", views.RestoreSubsetView.as_view(), name="restore-subset"),
    path("subsets/<int:id>/move/", views.MoveSubsetView.as_view(), name="move-subset"),
    # Elements
    path("systems/<int:id>/elements/", views.ElementListView.as_view(), name="elements"),
    path("elements/<int:id>/", views.ElementDetailView.as_view(), name="element"),
    path("elements/<int:id>/restore/", views.RestoreElementView.as_view(), name="restore-element"),
    path("elements/<int:id>/move/", views.MoveElementView.as_view(), name="move-element"),
    # Failure modes
    path("systems/<int:id>/failure-modes/", views.FailureModeListView.as_view(), name="failure-modes"),
    path("failure-modes/<int:id>/", views.FailureModeDetailView.as_view(), name="failure-mode"),
    path("failure-modes/<int:id>/restore/", views.RestoreFailureModeView.as_view(), name="restore-failure-mode"),
    path("failure-modes/<int:id>/move/", views.MoveFailureModeView.as_view(), name="move-failure-mode"),
    path("failure-modes/<int:id>/duplicate/", views.DuplicateView.as_view(), name="duplicate"),
    path("failure-modes/<int:id>/my-rating/", views.OwnRatingView.as_view(), name="my-rating"),
    path("failure-modes/<int:id>/ratings/", views.ExpertRatingListView.as_view(), name="expert-ratings"),
    path("systems/<int:id>/adopt-aggregate/", views.AdoptAggregateView.as_view(), name="adopt-aggregate"),
]
