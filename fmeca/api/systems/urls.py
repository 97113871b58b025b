from django.urls import path

from fmeca.api.systems import views

urlpatterns = [
    path("systems/<int:id>/bands/", views.BandsView.as_view(), name="bands"),
    path("systems/", views.SystemListView.as_view(), name="systems"),
    path("systems/<int:id>/", views.SystemDetailView.as_view(), name="system"),
    path("systems/<int:id>/restore/", views.RestoreSystemView.as_view(), name="restore-system"),
    path("systems/<int:id>/criteria/", views.CriterionListView.as_view(), name="criteria"),
    path("criteria/<int:id>/", views.CriterionDetailView.as_view(), name="criterion"),
    path("systems/<int:id>/rulebase-preview/", views.RulebasePreviewView.as_view(), name="rulebase-preview"),
]
