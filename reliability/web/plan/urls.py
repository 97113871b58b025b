from django.urls import path

from reliability.web.plan import views

urlpatterns = [
    path("systems/<int:id>/maintenance-plan/", views.plan, name="plan"),
    path("failure-modes/<int:id>/tasks/new/", views.new_task, name="new-task"),
    path("tasks/<int:id>/edit/", views.edit_task, name="edit-task"),
    path("tasks/<int:id>/round/", views.checklist, name="checklist"),
    path("tasks/<int:id>/archive/", views.archive_task, {"archived": True}, name="archive-task"),
    path("tasks/<int:id>/restore/", views.archive_task, {"archived": False}, name="restore-task"),
]
