from django.urls import include, path

_SUBJECTS = ("log", "downtime", "life", "causes", "rcm", "plan")
urlpatterns = [path("", include(f"reliability.{name}")) for name in ("fragments", *(f"{s}.views" for s in _SUBJECTS))]
api_patterns = [path("", include(f"reliability.{subject}.api")) for subject in _SUBJECTS]
