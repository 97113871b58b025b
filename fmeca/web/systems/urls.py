from django.urls import path

from fmeca.web.systems import forms, overview_views, views

urlpatterns = [
    path("", overview_views.home, name="home"),
    path("systems/<int:id>/", overview_views.overview, name="overview"),
    path("systems/<int:id>/rulebase/", views.rulebase_page, name="system-rulebase"),
    path("systems/<int:id>/scales/add/", views.new_criterion, name="new-criterion"),
    path("criteria/<int:id>/switch/", views.switch_criterion, name="switch-criterion"),
    path("systems/new/", views.new_system, name="new-system"),
    path("systems/<int:id>/bands/", views.edit_bands, name="edit-bands"),
    path("systems/<int:id>/settings/", views.settings_page, name="settings"),
    path("systems/<int:id>/archive/", views.archive_system, {"archived": True}, name="archive-system"),
    path("systems/<int:id>/restore/", views.archive_system, {"archived": False}, name="restore-system"),
    path("systems/<int:id>/scales/", views.scales_page, name="scales"),
    path("criteria/<int:id>/wording/", views.edit_criterion, {"form_class": forms.WordingForm}, name="edit-wording"),
    path("criteria/<int:id>/range/", views.edit_criterion, {"form_class": forms.RangeForm}, name="edit-range"),
]
