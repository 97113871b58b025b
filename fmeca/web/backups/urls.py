from django.urls import path

from fmeca.web.backups import views

urlpatterns = [path("systems/import/", views.import_page, name="import-system")]
