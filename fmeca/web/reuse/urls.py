from django.urls import path

from fmeca.web.reuse import views

urlpatterns = [
    path("systems/<int:id>/copy/", views.copy_system, name="copy-system"),
    path("subsets/<int:id>/copy/", views.copy_subset, name="copy-subset"),
    path("elements/<int:id>/copy/", views.copy_element, name="copy-element"),
    path("systems/<int:id>/completeness/", views.completeness, name="completeness"),
]
