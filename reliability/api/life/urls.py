from django.urls import path

from reliability.api.life import table_views, views

urlpatterns = [
    path("elements/<int:id>/life/", views.LifeDataView.as_view(), name="life"),
    path("elements/<int:id>/life/settings/", views.LifeSettingsView.as_view(), name="life-settings"),
    path("elements/<int:id>/life/lives/", views.LivesView.as_view(), name="lives"),
    path("elements/<int:id>/life/table/", table_views.LifeTableView.as_view(), name="life-table"),
    path("elements/<int:id>/life/logged-modes/", views.LoggedModeView.as_view(), name="adopt-logged-mode"),
]
