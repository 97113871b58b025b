from django.urls import path

from reliability.api.causes import views

urlpatterns = [
    path("systems/<int:id>/causes/", views.Causes.as_view(), name="causes"),
    path("systems/<int:id>/fishbone/", views.Fishbone.as_view(), name="fishbone"),
    path("causes/<int:id>/", views.OneCause.as_view(), name="cause"),
    path("causes/<int:id>/action/", views.CauseAction.as_view(), name="cause-action"),
    path("failure-modes/<int:id>/links/", views.Links.as_view(), name="mode-links"),
    path("mode-links/<int:id>/", views.OneLink.as_view(), name="mode-link"),
]
