from django.urls import path

from reliability.web.fragments import views

urlpatterns = [path("systems/<int:id>/notes/", views.notes, name="mode-notes")]
