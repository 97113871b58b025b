from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from config.health import health, readiness
from fmeca.api.urls import urlpatterns as fmeca_api
from reliability.api.urls import urlpatterns as reliability_api

urlpatterns = [
    path("healthz", health, name="health"),
    path("readyz", readiness, name="readiness"),
    path("api/v1/schema/", SpectacularAPIView.as_view(), name="api-schema"),
    path(
        "api/v1/docs/",
        SpectacularSwaggerSplitView.as_view(url_name="api-schema", template_name="api_docs.html"),
        name="api-docs",
    ),
    path("api/v1/", include(([*fmeca_api, *reliability_api], "api"))),
    path("", include("fmeca.web.urls")),
    path("", include("reliability.web.urls")),
]

handler400 = "fmeca.web.error_views.bad_request"
handler500 = "fmeca.web.error_views.server_error"
handler403 = "fmeca.web.error_views.forbidden"
handler404 = "fmeca.web.error_views.not_found"
