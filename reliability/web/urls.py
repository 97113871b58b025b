from django.urls import include, path

_SUBJECTS = ("log", "downtime", "life", "causes", "rcm", "plan")
urlpatterns = [path("", include(f"reliability.web.{name}.views")) for name in ("fragments", *_SUBJECTS)]
api_patterns = [path("", include(f"reliability.api.{subject}.views")) for subject in _SUBJECTS]
