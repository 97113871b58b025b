from django.urls import path

from fmeca.models import Element, FailureMode, Subset
from fmeca.web.worksheet import structure_views, views

urlpatterns = [
    path("systems/<int:id>/structure/", structure_views.structure_page, name="structure"),
    # Subsets
    path("subsets/<int:id>/move/", structure_views.move, {"model": Subset}, name="move-subset"),
    path("subsets/<int:id>/archive/", structure_views.archive, {"model": Subset}, name="archive-subset"),
    path("subsets/<int:id>/restore/", structure_views.restore, {"model": Subset}, name="restore-subset"),
    path("systems/<int:id>/subsets/new/", structure_views.new_subset, name="new-subset"),
    path("subsets/<int:id>/edit/", structure_views.edit_subset, name="edit-subset"),
    # Elements
    path("elements/<int:id>/move/", structure_views.move, {"model": Element}, name="move-element"),
    path("elements/<int:id>/archive/", structure_views.archive, {"model": Element}, name="archive-element"),
    path("elements/<int:id>/restore/", structure_views.restore, {"model": Element}, name="restore-element"),
    path("systems/<int:id>/elements/new/", structure_views.new_element, name="new-element"),
    path("elements/<int:id>/edit/", structure_views.edit_element, name="edit-element"),
    # Failure modes
    path("failure-modes/<int:id>/move/", structure_views.move, {"model": FailureMode}, name="move-failure-mode"),
    path(
        "failure-modes/<int:id>/archive/", structure_views.archive, {"model": FailureMode}, name="archive-failure-mode"
    ),
    path(
        "failure-modes/<int:id>/restore/", structure_views.restore, {"model": FailureMode}, name="restore-failure-mode"
    ),
    path("systems/<int:id>/worksheet/", views.worksheet, name="worksheet"),
    path("systems/<int:id>/worksheet/add/", views.new_failure_mode, name="new-failure-mode"),
    path("systems/<int:id>/worksheet/adopt/", views.adopt_aggregate, name="adopt-aggregate"),
    path("systems/<int:id>/my-ratings/", views.my_ratings, name="my-ratings"),
    path("failure-modes/<int:id>/", views.failure_mode, name="failure-mode"),
    path("failure-modes/<int:id>/edit/", views.edit_failure_mode, name="edit-failure-mode"),
    path("failure-modes/<int:id>/duplicate/", views.duplicate, name="duplicate"),
]
