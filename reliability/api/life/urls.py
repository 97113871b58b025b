from django.urls import path

from reliability.api.life import views

urlpatterns = [
    path("elements/<int:id>/life/", views.LifeDataView.as_view(), name="life"),
    path("elements/<int:id>/life/settings/", views.LifeSettingsView.as_view(), name="life-settings"),
]
