from django.urls import path

from reliability.web.downtime import views

urlpatterns = [
    path("downtime/", views.plant_downtime, name="plant-downtime"),
    path("systems/<int:id>/downtime/", views.downtime, name="downtime"),
]
