from django.urls import path

from reliability.api.downtime import views

urlpatterns = [
    path("downtime/", views.Plant.as_view(), name="plant-downtime"),
    path("systems/<int:id>/downtime/", views.Downtime.as_view(), name="downtime"),
]
