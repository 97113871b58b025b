from django.urls import include, path

urlpatterns = [
    path("", include("reliability.web.causes.urls")),
    path("", include("reliability.web.downtime.urls")),
    path("", include("reliability.web.evidence.urls")),
    path("", include("reliability.web.fragments.urls")),
    path("", include("reliability.web.imports.urls")),
    path("", include("reliability.web.life.urls")),
    path("", include("reliability.web.log.urls")),
    path("", include("reliability.web.plan.urls")),
    path("", include("reliability.web.rcm.urls")),
]
