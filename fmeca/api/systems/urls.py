from django.urls import path

from fmeca.api.systems import views

urlpatterns = [
    path("systems/<int:id>/bands/", views.Bands.as_view(), name="bands"),
    path("systems/", views.Systems.as_view(), name="systems"),
    path("systems/<int:id>/", views.OneSystem.as_view(), name="system"),
    path("systems/<int:id>/restore/", views.RestoreSystem.as_view(), name="restore-system"),
    path("systems/<int:id>/criteria/", views.Criteria.as_view(), name="criteria"),
    path("criteria/<int:id>/", views.OneCriterion.as_view(), name="criterion"),
    path("systems/<int:id>/rulebase-preview/", views.RulebasePreview.as_view(), name="rulebase-preview"),
]
