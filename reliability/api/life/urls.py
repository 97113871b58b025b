from django.urls import path

from reliability.api.life import views

urlpatterns = [
    path("elements/<int:id>/life/", views.LifeData.as_view(), name="life"),
    path("elements/<int:id>/life/settings/", views.Study.as_view(), name="life-settings"),
]
