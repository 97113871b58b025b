from typing import Any

from django.urls import URLPattern, path

from fmeca.api.views import ApiView
from fmeca.api.worksheet import serializers as shapes
from fmeca.api.worksheet import views
from fmeca.models import Element, FailureMode, Subset


def _part_routes(name: str, model: Any, shape: Any, collection: type[ApiView]) -> list[URLPattern]:
    options = {"model": model, "serializer_class": shape}
    return [
        path(f"systems/<int:id>/{name}s/", collection.as_view(), name=f"{name}s"),
        path(f"{name}s/<int:id>/", views.OnePart.as_view(**options), name=name),
        path(f"{name}s/<int:id>/restore/", views.RestorePart.as_view(**options), name=f"restore-{name}"),
        path(f"{name}s/<int:id>/move/", views.MovePart.as_view(**options), name=f"move-{name}"),
    ]


urlpatterns = [
    *_part_routes("subset", Subset, shapes.SubsetSerializer, views.part_list_view(Subset, shapes.SubsetSerializer)),
    *_part_routes(
        "element", Element, shapes.ElementSerializer, views.part_list_view(Element, shapes.ElementSerializer)
    ),
    *_part_routes("failure-mode", FailureMode, shapes.FailureModeSerializer, views.FailureModes),
    path("failure-modes/<int:id>/duplicate/", views.Duplicate.as_view(), name="duplicate"),
    path("failure-modes/<int:id>/my-rating/", views.OwnRating.as_view(), name="my-rating"),
    path("failure-modes/<int:id>/ratings/", views.ExpertRatings.as_view(), name="expert-ratings"),
    path("systems/<int:id>/adopt-aggregate/", views.AdoptAggregate.as_view(), name="adopt-aggregate"),
]
