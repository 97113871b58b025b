from django.urls import path

from fmeca.web.scoring import views

urlpatterns = [
    path("systems/<int:id>/methods/", views.methods_page, name="compare-methods"),
    path("systems/<int:id>/ranking/", views.ranking_page, name="ranking"),
]
