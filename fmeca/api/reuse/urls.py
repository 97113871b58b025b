from django.urls import path

from fmeca.api.reuse import views

urlpatterns = [
    path("systems/<int:id>/copy/", views.CopySystem.as_view(), name="copy-system"),
    path("subsets/<int:id>/copy/", views.CopySubset.as_view(), name="copy-subset"),
    path("elements/<int:id>/copy/", views.CopyElement.as_view(), name="copy-element"),
    path("suggestions/", views.Suggestions.as_view(), name="suggestions"),
]
