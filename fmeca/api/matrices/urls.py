from django.urls import path

from fmeca.api.matrices import views

urlpatterns = [
    path("systems/<int:id>/matrices/<slug:key>/", views.MatrixView.as_view(), name="matrix"),
    path("systems/<int:id>/roll-up/", views.RollUpView.as_view(), name="roll-up"),
]
