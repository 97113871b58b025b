from django.urls import path

from fmeca.web.rulebases import editor_views, views

_EDIT = "rulebases/<slug:name>/edit"


_EDITION = "rulebases/<slug:name>/<slug:which>"
urlpatterns = [
    path("rulebases/new/", editor_views.copy, name="new-rulebase"),
    path("rulebases/import/", editor_views.import_fis, name="import-rulebase"),
    path(f"{_EDIT}/rules/", editor_views.edit_rules, name="edit-rules"),
    path(f"{_EDIT}/variables/<int:position>/", editor_views.edit_variable, name="edit-variable"),
    path(f"{_EDIT}/variables/<int:position>/preview/", editor_views.preview_variable, name="preview-variable"),
    path(f"{_EDIT}/variables/<int:position>/remove/", editor_views.remove_input, name="remove-input"),
    *(
        path(f"{_EDIT}/{key}/", editor_views.edit_simply, options, name=f"edit-{key}")
        for key, options in editor_views.SIMPLE_EDITS.items()
    ),
    path(f"{_EDIT}/repair/", editor_views.repair_page, name="repair"),
    path(f"{_EDIT}/reset/<slug:which>/", editor_views.reset_draft, name="reset-draft"),
    path(f"{_EDIT}/publish/", editor_views.publish, name="publish"),
    path(f"{_EDIT}/description/", editor_views.describe, name="describe-rulebase"),
    path(f"{_EDIT}/archive/", editor_views.archive, {"archived": True}, name="archive-rulebase"),
    path(f"{_EDIT}/restore/", editor_views.archive, {"archived": False}, name="restore-rulebase"),
    path("rulebases/", views.library, name="rulebases"),
    path("rulebases/<slug:name>/", views.versions, name="rulebase"),
    path(f"{_EDITION}/rules/", views.rules, name="rules"),
    path(f"{_EDITION}/terms/", views.terms, name="terms"),
    path(f"{_EDITION}/audit/", views.audit_page, name="audit"),
    path(f"{_EDITION}/try/", views.viewer, name="viewer"),
    path(f"{_EDITION}/surface/", views.surface_page, name="surface"),
    path(f"{_EDITION}/compare/", views.comparison, name="compare-rulebases"),
    path(f"{_EDITION}/fis/", views.fis_file, name="fis"),
    path("failure-modes/<int:id>/why/", views.why, name="why"),
]
