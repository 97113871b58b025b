from django.urls import path

from reliability.web.life import views

urlpatterns = [
    path("systems/<int:id>/life/", views.lives, name="lives"),
    path("elements/<int:id>/life/", views.life_page, name="life"),
    path("elements/<int:id>/life/edit/", views.edit_study, name="edit-life"),
    path("elements/<int:id>/life/assumptions/", views.edit_assumptions, name="life-assumptions"),
    path("elements/<int:id>/life/logged-modes/", views.adopt_mode, name="adopt-logged-mode"),
]
