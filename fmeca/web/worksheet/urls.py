from typing import Any

from django.urls import URLPattern, path

from fmeca.models import Element, FailureMode, Subset
from fmeca.web.worksheet import structure_views, views


def _routes(name: str, model: Any) -> list[URLPattern]:
    kind = {"model": model}
    routes = [
        path(f"{name}s/<int:id>/move/", structure_views.move, kind, name=f"move-{name}"),
        path(f"{name}s/<int:id>/archive/", structure_views.archive, kind | {"archived": True}, name=f"archive-{name}"),
        path(f"{name}s/<int:id>/restore/", structure_views.archive, kind | {"archived": False}, name=f"restore-{name}"),
    ]
    if model is not FailureMode:
        routes.append(path(f"systems/<int:id>/{name}s/new/", structure_views.new_part, kind, name=f"new-{name}"))
        routes.append(path(f"{name}s/<int:id>/edit/", structure_views.edit_part, kind, name=f"edit-{name}"))
    return routes


urlpatterns = [
    path("systems/<int:id>/structure/", structure_views.structure_page, name="structure"),
    *_routes("subset", Subset),
    *_routes("element", Element),
    *_routes("failure-mode", FailureMode),
    path("systems/<int:id>/worksheet/", views.worksheet, name="worksheet"),
    path("systems/<int:id>/worksheet/add/", views.new_failure_mode, name="new-failure-mode"),
    path("systems/<int:id>/worksheet/adopt/", views.adopt_aggregate, name="adopt-aggregate"),
    path("systems/<int:id>/my-ratings/", views.my_ratings, name="my-ratings"),
    path("failure-modes/<int:id>/", views.failure_mode, name="failure-mode"),
    path("failure-modes/<int:id>/edit/", views.edit_failure_mode, name="edit-failure-mode"),
    path("failure-modes/<int:id>/duplicate/", views.duplicate, name="duplicate"),
]
