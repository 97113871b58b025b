from django.urls import path

from fmeca.api.reports import views

urlpatterns = [
    path("systems/<int:id>/report/", views.Report.as_view(), name="report"),
    path("systems/<int:id>/revisions/", views.Revisions.as_view(), name="revisions"),
    path("revisions/<int:id>/", views.OneRevision.as_view(), name="revision"),
    path("revisions/<int:id>/compare/", views.Compare.as_view(), name="compare-revisions"),
]
