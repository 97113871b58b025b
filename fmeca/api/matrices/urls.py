from django.urls import path

from fmeca.api.matrices import views

urlpatterns = [
    path("systems/<int:id>/matrices/<slug:key>/", views.OneMatrix.as_view(), name="matrix"),
    path("systems/<int:id>/roll-up/", views.RollUp.as_view(), name="roll-up"),
]
