from django.urls import path

from fmeca.api.rulebases import views

_ONE = "rulebases/<slug:name>"
_VERSION = f"{_ONE}/versions/<slug:which>"
urlpatterns = [
    path("rulebases/", views.Rulebases.as_view(), name="rulebases"),
    path("rulebases/import/", views.Import.as_view(), name="import-rulebase"),
    path(f"{_ONE}/", views.OneRulebase.as_view(), name="rulebase"),
    path(f"{_ONE}/restore/", views.Restore.as_view(), name="restore-rulebase"),
    path(f"{_ONE}/generate/", views.Generate.as_view(), name="generate"),
    path(f"{_ONE}/repair/", views.Repair.as_view(), name="repair"),
    path(f"{_ONE}/publish/", views.Publish.as_view(), name="publish"),
    path(f"{_VERSION}/", views.Version.as_view(), name="rulebase-version"),
    path(f"{_VERSION}/audit/", views.Audit.as_view(), name="audit"),
    path(f"{_VERSION}/fis/", views.Fis.as_view(), name="fis"),
    path(f"{_VERSION}/evaluate/", views.Evaluate.as_view(), name="evaluate"),
    path(f"{_VERSION}/compare/", views.Compare.as_view(), name="compare-rulebases"),
    path("failure-modes/<int:id>/why/", views.Why.as_view(), name="why"),
]
