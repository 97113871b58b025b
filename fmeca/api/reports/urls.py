from django.urls import path

from fmeca.api.reports import views

urlpatterns = [
    path("systems/<int:id>/report/", views.ReportView.as_view(), name="report"),
    path("systems/<int:id>/revisions/", views.RevisionListView.as_view(), name="revisions"),
    path("revisions/<int:id>/", views.RevisionDetailView.as_view(), name="revision"),
    path("revisions/<int:id>/compare/", views.CompareRevisionsView.as_view(), name="compare-revisions"),
]
