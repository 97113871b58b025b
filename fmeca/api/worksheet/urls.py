from typing import Any

from django.urls import URLPattern, path

from fmeca.api.views import ApiView
from fmeca.api.worksheet import serializers, views
from fmeca.models import Element, FailureMode, Subset


def _part_routes(name: str, model: Any, shape: Any, collection: type[ApiView]) -> list[URLPattern]:
    options = {"model": model, "serializer_class": shape}
    return [
        path(f"systems/<int:id>/{name}s/", collection.as_view(), name=f"{name}s"),
        path(f"{name}s/<int:id>/", views.PartDetailView.as_view(**options), name=name),
        path(f"{name}s/<int:id>/restore/", views.RestorePartView.as_view(**options), name=f"restore-{name}"),
        path(f"{name}s/<int:id>/move/", views.MovePartView.as_view(**options), name=f"move-{name}"),
    ]


urlpatterns = [
    *_part_routes(
        "subset", Subset, serializers.SubsetSerializer, views.part_list_view(Subset, serializers.SubsetSerializer)
    ),
    *_part_routes(
        "element", Element, serializers.ElementSerializer, views.part_list_view(Element, serializers.ElementSerializer)
    ),
    *_part_routes("failure-mode", FailureMode, serializers.FailureModeSerializer, views.FailureModeListView),
    path("failure-modes/<int:id>/duplicate/", views.DuplicateView.as_view(), name="duplicate"),
    path("failure-modes/<int:id>/my-rating/", views.OwnRatingView.as_view(), name="my-rating"),
    path("failure-modes/<int:id>/ratings/", views.ExpertRatingListView.as_view(), name="expert-ratings"),
    path("systems/<int:id>/adopt-aggregate/", views.AdoptAggregateView.as_view(), name="adopt-aggregate"),
]
