from django.urls import path

from fmeca.api.reuse import views

urlpatterns = [
    path("systems/<int:id>/copy/", views.CopySystemView.as_view(), name="copy-system"),
    path("subsets/<int:id>/copy/", views.CopySubsetView.as_view(), name="copy-subset"),
    path("elements/<int:id>/copy/", views.CopyElementView.as_view(), name="copy-element"),
    path("suggestions/", views.SuggestionsView.as_view(), name="suggestions"),
]
