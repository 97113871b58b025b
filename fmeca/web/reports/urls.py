from django.urls import path

from fmeca.web.reports import views

urlpatterns = [
    path("systems/<int:id>/report/", views.report, name="report"),
    path("systems/<int:id>/revisions/", views.revisions_page, name="revisions"),
    path("revisions/<int:id>/", views.revision_page, name="revision"),
    path("revisions/<int:id>/compare/", views.comparison, name="compare-revisions"),
]
