from django.urls import path

from reliability.api.downtime import views

urlpatterns = [
    path("downtime/", views.PlantDowntimeView.as_view(), name="plant-downtime"),
    path("systems/<int:id>/downtime/", views.DowntimeView.as_view(), name="downtime"),
]
