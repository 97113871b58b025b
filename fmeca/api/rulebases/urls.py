from django.urls import path

from fmeca.api.rulebases import views

_ONE = "rulebases/<slug:name>"
_VERSION = f"{_ONE}/versions/<slug:which>"
urlpatterns = [
    path("rulebases/", views.RulebaseListView.as_view(), name="rulebases"),
    path("rulebases/import/", views.ImportRulebaseView.as_view(), name="import-rulebase"),
    path(f"{_ONE}/", views.RulebaseDetailView.as_view(), name="rulebase"),
    path(f"{_ONE}/restore/", views.RestoreRulebaseView.as_view(), name="restore-rulebase"),
    path(f"{_ONE}/generate/", views.GenerateRulesView.as_view(), name="generate"),
    path(f"{_ONE}/repair/", views.RepairRulesView.as_view(), name="repair"),
    path(f"{_ONE}/publish/", views.PublishView.as_view(), name="publish"),
    path(f"{_VERSION}/", views.VersionDetailView.as_view(), name="rulebase-version"),
    path(f"{_VERSION}/audit/", views.AuditView.as_view(), name="audit"),
    path(f"{_VERSION}/fis/", views.FisFileView.as_view(), name="fis"),
    path(f"{_VERSION}/evaluate/", views.EvaluateView.as_view(), name="evaluate"),
    path(f"{_VERSION}/compare/", views.CompareRulebasesView.as_view(), name="compare-rulebases"),
    path("failure-modes/<int:id>/why/", views.ExplanationView.as_view(), name="why"),
]
