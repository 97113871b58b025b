from django.urls import path

from fmeca.web.rulebases import editor_views, views

urlpatterns = [
    path("rulebases/new/", editor_views.copy, name="new-rulebase"),
    path("rulebases/import/", editor_views.import_fis, name="import-rulebase"),
    path("rulebases/<slug:name>/edit/rules/", editor_views.edit_rules, name="edit-rules"),
    path("rulebases/<slug:name>/edit/variables/<int:position>/", editor_views.edit_variable, name="edit-variable"),
    path(
        "rulebases/<slug:name>/edit/variables/<int:position>/preview/",
        editor_views.preview_variable,
        name="preview-variable",
    ),
    path("rulebases/<slug:name>/edit/variables/<int:position>/remove/", editor_views.remove_input, name="remove-input"),
    path("rulebases/<slug:name>/edit/operators/", editor_views.edit_operators, name="edit-operators"),
    path("rulebases/<slug:name>/edit/inputs/", editor_views.edit_inputs, name="edit-inputs"),
    path("rulebases/<slug:name>/edit/new-input/", editor_views.add_input, name="edit-new-input"),
    path("rulebases/<slug:name>/edit/generate/", editor_views.generate_rules, name="edit-generate"),
    path("rulebases/<slug:name>/edit/repair/", editor_views.repair_page, name="repair"),
    path("rulebases/<slug:name>/edit/reset/<slug:which>/", editor_views.reset_draft, name="reset-draft"),
    path("rulebases/<slug:name>/edit/publish/", editor_views.publish, name="publish"),
    path("rulebases/<slug:name>/edit/description/", editor_views.edit_description, name="describe-rulebase"),
    path("rulebases/<slug:name>/edit/archive/", editor_views.archive, name="archive-rulebase"),
    path("rulebases/<slug:name>/edit/restore/", editor_views.restore, name="restore-rulebase"),
    path("rulebases/", views.library, name="rulebases"),
    path("rulebases/<slug:name>/", views.versions_page, name="rulebase"),
    path("rulebases/<slug:name>/<slug:which>/rules/", views.rules, name="rules"),
    path("rulebases/<slug:name>/<slug:which>/terms/", views.terms, name="terms"),
    path("rulebases/<slug:name>/<slug:which>/audit/", views.audit_page, name="audit"),
    path("rulebases/<slug:name>/<slug:which>/try/", views.viewer, name="viewer"),
    path("rulebases/<slug:name>/<slug:which>/surface/", views.surface_page, name="surface"),
    path("rulebases/<slug:name>/<slug:which>/compare/", views.comparison, name="compare-rulebases"),
    path("rulebases/<slug:name>/<slug:which>/fis/", views.fis_file, name="fis"),
    path("failure-modes/<int:id>/why/", views.why, name="why"),
]
