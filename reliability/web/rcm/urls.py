from django.urls import path

from reliability.web.rcm import views

urlpatterns = [
    path("systems/<int:id>/rcm/", views.analyses, name="analyses"),
    path("failure-modes/<int:id>/rcm/", views.analysis_page, name="rcm"),
    path("failure-modes/<int:id>/rcm/function/", views.edit_function, name="rcm-function"),
    path("failure-modes/<int:id>/rcm/redesign/", views.plan_redesign, name="rcm-redesign"),
    path("failure-modes/<int:id>/rcm/sheet/", views.sheet, name="rcm-sheet"),
]
