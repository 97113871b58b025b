from django.urls import path

from fmeca.api.rulebases import views

urlpatterns = [
    path("rulebases/", views.RulebaseListView.as_view(), name="rulebases"),
    path("rulebases/import/", views.ImportRulebaseView.as_view(), name="import-rulebase"),
    path("rulebases/<slug:name>/", views.RulebaseDetailView.as_view(), name="rulebase"),
    path("rulebases/<slug:name>/restore/", views.RestoreRulebaseView.as_view(), name="restore-rulebase"),
    path("rulebases/<slug:name>/generate/", views.GenerateRulesView.as_view(), name="generate"),
    path("rulebases/<slug:name>/repair/", views.RepairRulesView.as_view(), name="repair"),
    path("rulebases/<slug:name>/publish/", views.PublishView.as_view(), name="publish"),
    path("rulebases/<slug:name>/versions/<slug:which>/", views.VersionDetailView.as_view(), name="rulebase-version"),
    path("rulebases/<slug:name>/versions/<slug:which>/audit/", views.AuditView.as_view(), name="audit"),
    path("rulebases/<slug:name>/versions/<slug:which>/fis/", views.FisFileView.as_view(), name="fis"),
    path("rulebases/<slug:name>/versions/<slug:which>/evaluate/", views.EvaluateView.as_view(), name="evaluate"),
    path(
        "rulebases/<slug:name>/versions/<slug:which>/compare/",
        views.CompareRulebasesView.as_view(),
        name="compare-rulebases",
    ),
    path("failure-modes/<int:id>/why/", views.ExplanationView.as_view(), name="why"),
]
