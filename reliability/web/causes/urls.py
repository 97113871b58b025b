from django.urls import path

from reliability.web.causes import views

urlpatterns = [
    path("systems/<int:id>/causes/", views.causes_page, name="causes"),
    path("systems/<int:id>/tree/", views.tree, name="tree"),
    path("causes/<int:id>/edit/", views.edit_cause, name="edit-cause"),
    path("causes/<int:id>/remove/", views.remove_cause, name="remove-cause"),
    path("causes/<int:id>/action/", views.act_on_cause, name="cause-action"),
    path("failure-modes/<int:id>/links/", views.link_modes, name="link-modes"),
    path("mode-links/<int:id>/remove/", views.unlink_modes, name="unlink-modes"),
]
