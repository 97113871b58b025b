from django.urls import path

from reliability.api.causes import views

urlpatterns = [
    path("systems/<int:id>/causes/", views.CauseListView.as_view(), name="causes"),
    path("systems/<int:id>/fishbone/", views.FishboneView.as_view(), name="fishbone"),
    path("causes/<int:id>/", views.CauseDetailView.as_view(), name="cause"),
    path("causes/<int:id>/action/", views.CauseActionView.as_view(), name="cause-action"),
    path("failure-modes/<int:id>/links/", views.ModeLinkListView.as_view(), name="mode-links"),
    path("mode-links/<int:id>/", views.ModeLinkDetailView.as_view(), name="mode-link"),
]
