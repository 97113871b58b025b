from django.urls import include, path

urlpatterns = [
    path("", include("reliability.api.causes.urls")),
    path("", include("reliability.api.downtime.urls")),
    path("", include("reliability.api.evidence.urls")),
    path("", include("reliability.api.imports.urls")),
    path("", include("reliability.api.life.urls")),
    path("", include("reliability.api.log.urls")),
    path("", include("reliability.api.plan.urls")),
    path("", include("reliability.api.rcm.urls")),
]
