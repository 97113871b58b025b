from django.urls import path

from fmeca.web.matrices import views

urlpatterns = [
    path("systems/<int:id>/matrices/", views.matrices_page, name="matrices"),
    path("systems/<int:id>/matrices/<slug:key>/zones/", views.edit_zones, name="edit-zones"),
    path("systems/<int:id>/roll-up/", views.rollup_page, name="roll-up"),
]
